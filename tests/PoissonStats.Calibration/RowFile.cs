using System.Globalization;

namespace PoissonStats.Calibration;

/// <summary>The CSV of all cells. Each section replaces its own rows, so sections can be run apart.</summary>
internal static class RowFile
{
    private const string Header =
        "Section,Shape,Bins,Mean,Parameters,Scatter,Method,Trials,"
        + "Rate,RateError,RateAt1Percent,RateAt1PercentError,RateAt1PerMille,RateAt1PerMilleError,SilentRate,Warned,Unjudged";

    public static List<Row> Read(string path) =>
        File.Exists(path) ? [.. File.ReadLines(path).Skip(1).Select(Parse)] : [];

    public static void Replace(string path, string section, IEnumerable<Row> rows)
    {
        var all = Read(path)
            .Where(row => row.Section != section)
            .Concat(rows)
            .OrderBy(row => row.Section, StringComparer.Ordinal);
        File.WriteAllText(path, string.Concat(all.Select(Format).Prepend(Header).Select(line => line + '\n')));
    }

    private static string Format(Row row)
    {
        static string Share(Rate rate) => FormattableString.Invariant($"{rate.Value:0.######}");
        static string WithError(Rate rate) => FormattableString.Invariant($"{Share(rate)},{rate.Error:0.#####}");

        var (shape, bins, mean, parameters, scatter) = row.Cell;
        return string.Join(
            ',',
            FormattableString.Invariant(
                $"{row.Section},{shape},{bins},{mean},{parameters},{scatter},{row.Method},{row.Hits.Trials}"
            ),
            WithError(row.Hits),
            WithError(row.HitsAtOnePercent),
            WithError(row.HitsAtOnePerMille),
            Share(row.SilentHits),
            Share(row.Warned),
            Share(row.Unjudged)
        );
    }

    private static Row Parse(string line)
    {
        string[] fields = line.Split(',');
        double Number(int column) => double.Parse(fields[column], CultureInfo.InvariantCulture);
        Rate Share(int column) => new((int)Math.Round(Number(column) * Number(7)), (int)Number(7));

        var cell = new Scenario(Enum.Parse<Shape>(fields[1]), (int)Number(2), Number(3), (int)Number(4), Number(5));
        return new Row(fields[0], cell, fields[6], Share(8), Share(10), Share(12), Share(14), Share(15), Share(16));
    }
}
