using PoissonStats.Numerics;

namespace PoissonStats.Simulation;

/// <summary>The seed of a test that was given none, so that its verdict never changes between runs.</summary>
internal static class Seeds
{
    /// <summary>A hash of the counts alone: a fitted model may differ in its last bits between machines.</summary>
    public static long FromData(CountData data) => FromCounts(data.Counts, data.BackgroundCounts);

    public static long FromCounts(double[] counts, double[]? background = null)
    {
        ulong hash = (ulong)counts.Length;
        foreach (double count in counts.Concat(background ?? []))
        {
            hash = RandomStream.Mix(hash + BitConverter.DoubleToUInt64Bits(count) + 1);
        }

        return (long)(hash >> 1);
    }
}
