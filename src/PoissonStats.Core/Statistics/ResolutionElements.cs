namespace PoissonStats;

/// <summary>Counts the independent trials in a search of a spectrum (Bonamente 2019, eqs. 2 and 3).</summary>
/// <remarks>Ranges are flat lists of low, high pairs. What overlaps counts once.</remarks>
public static class ResolutionElements
{
    /// <summary>The searched length over the resolution, and at least 1.</summary>
    /// <exception cref="ArgumentException">A range is not a pair in order, or all of the search is excluded.</exception>
    public static double InRange(double resolution, double[] searchRange, double[]? excludeRange = null) =>
        Math.Max(1, Tidy(Stretches(Pairs(searchRange, "SearchRange"), resolution, excludeRange).Sum()));

    /// <summary>λ₀Δz over the resolution for each line and redshift range, and at least 1 for each separate stretch of the spectrum.</summary>
    /// <remarks>The resolution and the excluded ranges are in observed wavelength.</remarks>
    /// <exception cref="ArgumentException">A range is not a pair in order, or all of the search is excluded.</exception>
    public static double ForLines(double resolution, double[] restWavelength, double[] redshiftRange, double[]? excludeRange = null)
    {
        Arguments.Require(restWavelength.Length > 0 && restWavelength.All(line => line > 0 && double.IsFinite(line)), $"RestWavelength needs one or more wavelengths above 0.");
        Interval[] redshifts = Pairs(redshiftRange, "RedshiftRange");
        Arguments.Require(redshifts.All(z => z.Low > -1), $"RedshiftRange holds {redshiftRange.Min()}. A redshift is above -1.");
        var observed = restWavelength.SelectMany(line => redshifts.Select(z => new Interval(line * (1 + z.Low), line * (1 + z.High))));
        return Tidy(Stretches(observed, resolution, excludeRange).Sum(elements => Math.Max(1, elements)));
    }

    // The resolution elements left in each separate stretch that is not wholly excluded.
    private static double[] Stretches(IEnumerable<Interval> searched, double resolution, double[]? excludeRange)
    {
        Arguments.Require(resolution > 0 && double.IsFinite(resolution), $"Resolution is {resolution}. Give a width above 0, in the unit of the range.");
        List<Interval> excluded = excludeRange is null ? [] : Union(Pairs(excludeRange, "ExcludeRange"));
        double[] elements = Union(searched)
            .Where(stretch => !excluded.Exists(gap => gap.Low <= stretch.Low && stretch.High <= gap.High))
            .Select(stretch => (stretch.High - stretch.Low - excluded.Sum(stretch.Overlap)) / resolution)
            .ToArray();
        Arguments.Require(elements.Length > 0, $"ExcludeRange covers all of the search. Exclude less.");
        return elements;
    }

    private static Interval[] Pairs(double[] values, string name)
    {
        Arguments.Require(values.Length > 0 && values.Length % 2 == 0, $"{name} takes pairs of numbers (low, high), but has {values.Length}.");
        Interval[] pairs = [.. values.Chunk(2).Select(pair => new Interval(pair[0], pair[1]))];
        foreach ((double low, double high) in pairs)
        {
            Arguments.Require(low <= high && double.IsFinite(high - low), $"{name} runs from {low} to {high}. Give finite ends, the lower first.");
        }

        return pairs;
    }

    private static List<Interval> Union(IEnumerable<Interval> intervals)
    {
        List<Interval> union = [];
        foreach (Interval next in intervals.OrderBy(interval => interval.Low))
        {
            if (union.Count > 0 && next.Low <= union[^1].High)
            {
                union[^1] = union[^1] with { High = Math.Max(union[^1].High, next.High) };
            }
            else
            {
                union.Add(next);
            }
        }

        return union;
    }

    // Keeps (0.3 − 0.1)/0.1 from falling short of the two trials that it means.
    private static double Tidy(double trials) => Math.Round(trials, 9);

    private readonly record struct Interval(double Low, double High)
    {
        public double Overlap(Interval other) => Math.Max(0, Math.Min(High, other.High) - Math.Max(Low, other.Low));
    }
}
