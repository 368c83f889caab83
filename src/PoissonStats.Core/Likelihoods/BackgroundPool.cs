using PoissonStats.Data;
using PoissonStats.Data.Binning;

namespace PoissonStats.Likelihoods;

/// <summary>
/// A smooth estimate of the background's mean, for use where single bins hold too few counts to give one.
/// </summary>
internal static class BackgroundPool
{
    private const double LeastCounts = 25;

    /// <summary>Each bin's mean over the narrowest window about it that holds 25 counts, or over all bins.</summary>
    /// <remarks>
    /// A window that stops at its 25th count overstates the mean by up to 4%, so the total is then restored.
    /// </remarks>
    public static double[] Pooled(double[] backgroundCounts)
    {
        int bins = backgroundCounts.Length;
        var before = new double[bins + 1];
        for (int i = 0; i < bins; i++)
        {
            before[i + 1] = before[i] + backgroundCounts[i];
        }

        var pooled = new double[bins];
        if (before[bins] <= LeastCounts)
        {
            Array.Fill(pooled, before[bins] / bins);
            return pooled;
        }

        // The window's reach changes by at most 1 from a bin to the next.
        for (int i = 0, reach = 0; i < bins; i++, reach = Math.Max(reach - 1, 0))
        {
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

    /// <summary>
    /// The mean of the counts in each bin: μ + αB with the pooled B, or the model itself without a background.
    /// </summary>
    public static double[] TotalMean(CountData data)
    {
        double[] model = DataChecks.RequireModel(data);
        if (data is not { BackgroundCounts: not null, BackgroundScale: { } scale })
        {
            return model;
        }

        double[] mean = Pooled(data);
        for (int i = 0; i < mean.Length; i++)
        {
            mean[i] = model[i] + scale[i] * mean[i];
        }

        return mean;
    }

    /// <summary>
    /// Pools the channels under the bins where they are known, since a wide bin holds more background than its narrow
    /// neighbour.
    /// </summary>
    public static double[] Pooled(CountData data) =>
        data.Channels is { BackgroundCounts: { } counts } channels
            ? Grouping.Sum(Pooled(counts), channels.GroupStart)
            : Pooled(data.BackgroundCounts!);

    /// <summary>The variance of the net counts y − αb in each bin: μ + α(1 + α)B.</summary>
    public static double[] NetVariance(CountData data) =>
        data.BackgroundCounts is null
            ? data.Model!
            :
            [
                .. Pooled(data)
                    .Select(
                        (pooled, i) =>
                            data.Model![i] + (data.BackgroundScale![i] * (1 + data.BackgroundScale[i]) * pooled)
                    ),
            ];
}
