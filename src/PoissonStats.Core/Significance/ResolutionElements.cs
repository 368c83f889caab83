using PoissonStats.Common;
using PoissonStats.Numerics;

namespace PoissonStats;

/// <summary>Counts the independent trials in a search of a spectrum (Bonamente 2019, eqs. 2 and 3).</summary>
/// <remarks>Ranges are flat lists of low, high pairs. What overlaps counts once.</remarks>
public static class ResolutionElements
{
    /// <summary>The searched length over the resolution, and at least 1.</summary>
    /// <exception cref="ArgumentException">
    /// A range is not a pair in order, or all of the search is excluded.
    /// </exception>
    public static double InRange(double resolution, double[] searchRange, double[]? excludeRange = null)
    {
        Interval[] searched = Interval.Pairs(searchRange, "SearchRange");
        double elements = Stretches(searched, resolution, excludeRange).Sum();
        return Math.Max(1, Tidy(elements));
    }

    /// <summary>
    /// λ₀Δz over the resolution for each line and redshift range, and at least 1 for each separate stretch of the
    /// spectrum.
    /// </summary>
    /// <remarks>The resolution and the excluded ranges are in observed wavelength.</remarks>
    /// <exception cref="ArgumentException">
    /// A range is not a pair in order, or all of the search is excluded.
    /// </exception>
    public static double ForLines(
        double resolution,
        double[] restWavelength,
        double[] redshiftRange,
        double[]? excludeRange = null
    )
    {
        Arguments.Require(
            restWavelength.Length > 0 && restWavelength.All(line => line > 0 && double.IsFinite(line)),
            $"RestWavelength needs one or more wavelengths above 0."
        );
        Interval[] redshifts = Interval.Pairs(redshiftRange, "RedshiftRange");
        Arguments.Require(
            redshifts.All(z => z.Low > -1),
            $"RedshiftRange holds {redshiftRange.Min()}. A redshift is above -1."
        );
        var observed = restWavelength.SelectMany(line =>
            redshifts.Select(z => new Interval(line * (1 + z.Low), line * (1 + z.High)))
        );
        return Tidy(Stretches(observed, resolution, excludeRange).Sum(elements => Math.Max(1, elements)));
    }

    internal static void RequireResolution(double resolution) =>
        Arguments.Require(
            resolution > 0 && double.IsFinite(resolution),
            $"Resolution is {resolution}. Give a width above 0, in the unit of the range."
        );

    // The resolution elements left in each separate stretch that is not wholly excluded.
    private static double[] Stretches(IEnumerable<Interval> searched, double resolution, double[]? excludeRange)
    {
        RequireResolution(resolution);
        Interval[] gaps = excludeRange is null ? [] : Interval.Pairs(excludeRange, "ExcludeRange");
        List<Interval> excluded = Interval.Union(gaps);
        bool IsSearched(Interval stretch) =>
            !excluded.Exists(gap => gap.Low <= stretch.Low && stretch.High <= gap.High);
        double Elements(Interval stretch) => (stretch.High - stretch.Low - excluded.Sum(stretch.Overlap)) / resolution;

        double[] elements = [.. Interval.Union(searched).Where(IsSearched).Select(Elements)];
        Arguments.Require(elements.Length > 0, $"ExcludeRange covers all of the search. Exclude less.");
        return elements;
    }

    // Keeps (0.3 − 0.1)/0.1 from falling short of the two trials that it means.
    private static double Tidy(double trials) => Math.Round(trials, 9);
}
