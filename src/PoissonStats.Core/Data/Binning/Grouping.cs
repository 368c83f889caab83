using PoissonStats.Numerics;

namespace PoissonStats.Data.Binning;

/// <summary>
/// Gathers neighbouring channels into bins. Bin i is channels groupStart[i] up to, but without, groupStart[i + 1].
/// </summary>
internal static class Grouping
{
    /// <summary>Closes a bin as soon as it meets the rule's minima. A short last bin joins its neighbour.</summary>
    public static int[] Starts(GroupingRule rule, ReadOnlySpan<double> counts, ReadOnlySpan<double> backgroundCounts)
    {
        var starts = new List<int> { 0 };
        double sum = 0;
        double background = 0;
        for (int i = 0; i < counts.Length; i++)
        {
            sum += counts[i];
            background += backgroundCounts.IsEmpty ? 0 : backgroundCounts[i];
            bool hasCounts = rule.MinimumCounts == 0 || sum >= rule.MinimumCounts;
            bool hasBackground = rule.MinimumBackgroundCounts == 0 || background >= rule.MinimumBackgroundCounts;
            if (hasCounts && hasBackground)
            {
                starts.Add(i + 1);
                sum = 0;
                background = 0;
            }
        }

        if (starts.Count == 1)
        {
            return [0, counts.Length];
        }

        starts[^1] = counts.Length;
        return [.. starts];
    }

    public static double[]? InQuadrature(double[]? errors, int[] groupStart) =>
        errors is null ? null : Array.ConvertAll(Sum(Columnwise.Square(errors), groupStart), Math.Sqrt);

    public static double[] Sum(ReadOnlySpan<double> values, int[] groupStart)
    {
        double[] sums = new double[groupStart.Length - 1];
        for (int bin = 0; bin < sums.Length; bin++)
        {
            for (int i = groupStart[bin]; i < groupStart[bin + 1]; i++)
            {
                sums[bin] += values[i];
            }
        }

        return sums;
    }
}
