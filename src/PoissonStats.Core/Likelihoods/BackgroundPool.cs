using PoissonStats.Data;
using PoissonStats.Data.Binning;
using PoissonStats.Numerics;

namespace PoissonStats.Likelihoods;

/// <summary>
/// A smooth estimate of the background's mean, for use where single bins hold too few counts to give one.
/// </summary>
internal static class BackgroundPool
{
    private const double LeastCounts = 25;

    /// <summary>
    /// Pools the channels where they are known, since a wide bin holds more background than a narrow one.
    /// </summary>
    public static double[] Pooled(CountData data) =>
        data.Channels is { BackgroundCounts: { } counts } channels
            ? Grouping.Sum(Pooled(counts), channels.GroupStart)
            : Pooled(data.BackgroundCounts!);

    /// <summary>Each bin's mean over the narrowest window about it that holds 25 counts, or over all bins.</summary>
    /// <remarks>
    /// A window that stops at its 25th count overstates the mean by up to 4%, so the total is then restored.
    /// </remarks>
    public static double[] Pooled(double[] backgroundCounts)
    {
        int bins = backgroundCounts.Length;
        double[] before = Columnwise.SumsBefore(backgroundCounts);
        double[] pooled = new double[bins];
        if (before[bins] <= LeastCounts)
        {
            Array.Fill(pooled, before[bins] / bins);
            return pooled;
        }

        int reach = 0;
        for (int i = 0; i < bins; i++)
        {
            // The window's reach changes by at most 1 from a bin to the next.
            reach = Math.Max(reach - 1, 0);
            while (Held(i, reach) < LeastCounts)
            {
                reach++;
            }

            pooled[i] = Held(i, reach) / (End(i, reach) - First(i, reach));
        }

        double correction = before[bins] / pooled.Sum();
        return Array.ConvertAll(pooled, mean => mean * correction);

        int First(int bin, int reach) => Math.Max(bin - reach, 0);
        int End(int bin, int reach) => Math.Min(bin + reach + 1, bins);
        double Held(int bin, int reach) => before[End(bin, reach)] - before[First(bin, reach)];
    }

    /// <summary>The mean of each bin's counts: the dataset's model, and its pooled background if it has one.</summary>
    public static double[] TotalMean(CountData data) =>
        CountLikelihood.Of(data).TotalMean(DataChecks.RequireModel(data));
}
