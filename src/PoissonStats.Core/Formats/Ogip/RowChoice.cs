using PoissonStats.Common;
using PoissonStats.Numerics;
using static PoissonStats.Common.Text;

namespace PoissonStats.Formats.Ogip;

/// <summary>Which of a file's spectra to read: those asked for by number and time, without the bad ones.</summary>
internal sealed class RowChoice
{
    private const int MostListed = 10;

    /// <summary>The share of a row's length by which it may overlap the next, through the rounding of times.</summary>
    private const double TimeRounding = 0.01;

    private readonly List<OgipSpectrum> spectra;
    private readonly string path;

    public RowChoice(List<OgipSpectrum> spectra, ImportOptions options)
    {
        this.spectra = spectra;
        path = spectra[0].Unit.File.Path;
        int[] numbers = options.Rows is { } rows ? Asked(rows) : [.. Enumerable.Range(1, spectra.Count)];
        if (options.TimeRange is var (from, to))
        {
            numbers = Within(numbers, new Interval(from, to));
        }

        Numbers = WithoutBad(numbers);
    }

    /// <summary>The numbers of the spectra, from 1.</summary>
    public int[] Numbers { get; }

    public List<string> Warnings { get; } = [];

    /// <summary>"{2}" for one spectrum, and "{2-5}" for a sum.</summary>
    public static string Label(int[] numbers) =>
        numbers is [int only] ? Invariant($"{{{only}}}") : Invariant($"{{{numbers.Min()}-{numbers.Max()}}}");

    private static Interval Span(IEnumerable<Interval> times) =>
        new(times.Min(time => time.Low), times.Max(time => time.High));

    private int[] Asked(IReadOnlyList<int> rows)
    {
        int last = rows.Max();
        if (last > spectra.Count)
        {
            string count = Plural.Of(spectra.Count, "spectrum", "spectra");
            throw new CountDataException("NoSuchRow", $"{path}: there is no row {last}, since the file has {count}.");
        }

        return [.. rows.Distinct()];
    }

    // By the middle of each row, so that ranges which meet share none.
    private int[] Within(int[] numbers, Interval range)
    {
        Dictionary<int, Interval> times = numbers.ToDictionary(number => number, TimeOf);
        Interval span = Span(times.Values);
        double? trigger = spectra[0].Setting("TRIGTIME");
        double zero = range.Overlap(span) > 0 ? 0 : trigger ?? 0;
        range = new(zero + range.Low, zero + range.High);

        bool IsInside(Interval time) => time.Middle() >= range.Low && time.Middle() < range.High;
        int[] inside = Array.FindAll(numbers, number => IsInside(times[number]));
        if (inside.Length == 0)
        {
            string fromTrigger = trigger is { } at
                ? Invariant($" ({span.Low - at:0.###} to {span.High - at:0.###} s from the trigger)")
                : "";
            throw new CountDataException(
                "NoSuchRow",
                $"{path}: no row has its middle in the time range. The rows cover {span.Low:0.###} to "
                    + $"{span.High:0.###} s{fromTrigger}. Widen or move the range."
            );
        }

        Interval[] summed = [.. inside.Select(number => times[number]).OrderBy(time => time.Low)];
        RequireOneAfterAnother(summed);
        Interval reach = Span(summed);
        if (reach.Length() > 1.5 * range.Length())
        {
            Warnings.Add(
                Invariant(
                    $"Rows are summed whole, so they cover {reach.Low - zero:0.###} to {reach.High - zero:0.###} s."
                )
            );
        }

        return inside;
    }

    private Interval TimeOf(int number) =>
        SpectrumTimes.Of(spectra[number - 1])
        ?? throw new CountDataException(
            "MissingTime",
            $"{spectra[number - 1].Place}: the spectrum does not say when it was taken (TIME or TSTART).",
            Remedy.ChooseByRow
        );

    private void RequireOneAfterAnother(Interval[] times)
    {
        for (int i = 1; i < times.Length; i++)
        {
            if (times[i].Low == times[i - 1].Low || times[i].Overlap(times[i - 1]) > TimeRounding * times[i].Length())
            {
                throw new CountDataException(
                    "RowsOverlap",
                    $"{path}: the rows overlap in time, as the orders of a grating do, so they cannot be summed.",
                    Remedy.ChooseByRow
                );
            }
        }
    }

    // Where none is good, reading the first gives the error with its cause.
    private int[] WithoutBad(int[] numbers)
    {
        if (numbers.Length == 1)
        {
            return numbers;
        }

        int[] flagged = Array.FindAll(numbers, number => spectra[number - 1].IsFlaggedAsBad());
        int[] good = [.. numbers.Except(flagged)];
        int[] exposed = Array.FindAll(good, number => spectra[number - 1].Exposure() is not null);
        good = exposed.Length > 0 ? exposed : good;
        if (good.Length == 0 || good.Length == numbers.Length)
        {
            return numbers;
        }

        int[] bad = [.. numbers.Except(good)];
        string listed = string.Join(", ", bad.Take(MostListed)) + (bad.Length > MostListed ? ", ..." : "");
        string rowsWere = Plural.Of(bad.Length, "row was", "rows were");
        Warnings.Add($"{rowsWere} passed over for bad quality or no exposure: {listed}.");
        return good;
    }
}
