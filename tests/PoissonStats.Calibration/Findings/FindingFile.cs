using System.Globalization;
using static System.FormattableString;

namespace PoissonStats.Calibration;

/// <summary>The CSV of all findings. Each section replaces its own rows, so sections can be run apart.</summary>
internal static class FindingFile
{
    private const string Header = "Section,Scene,Measure,Value,Error,Trials";

    public static ILookup<string, Finding> Read(string path) =>
        Lines(path).Select(line => line.Split(',')).ToLookup(cells => cells[0], Parse);

    public static void Replace(string path, string section, IEnumerable<Finding> findings)
    {
        IEnumerable<string> all = Lines(path)
            .Where(line => SectionOf(line) != section)
            .Concat(findings.Select(finding => Format(section, finding)))
            .OrderBy(SectionOf, StringComparer.Ordinal);
        File.WriteAllText(path, string.Concat(all.Prepend(Header).Select(line => line + '\n')));
    }

    private static IEnumerable<string> Lines(string path) => File.Exists(path) ? File.ReadAllLines(path).Skip(1) : [];

    private static string SectionOf(string line) => line.Split(',')[0];

    private static string Format(string section, Finding row) =>
        Invariant($"{section},{row.Scene},{row.Measure},{row.Value:0.#####},{row.Error:0.#####},{row.Trials}");

    private static Finding Parse(string[] cells)
    {
        double Number(int column) => double.Parse(cells[column], CultureInfo.InvariantCulture);
        return new(cells[1], cells[2], Number(3), (int)Number(5), cells[4] == "" ? null : Number(4));
    }
}
