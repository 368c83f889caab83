namespace PoissonStats.Data.Responses;

/// <summary>
/// A sparse matrix, stored as runs of neighbouring channels for each energy bin. Energies ascend and are in keV.
/// </summary>
internal sealed class ResponseMatrix
{
    public const int MaxElements = 300_000_000;

    public required double[] EnergyLow { get; init; }

    public required double[] EnergyHigh { get; init; }

    public required double[] ChannelLow { get; init; }

    public required double[] ChannelHigh { get; init; }

    /// <summary>
    /// Energy bin e has the runs FirstRun[e] up to, but without, FirstRun[e + 1]. Runs that overlap add up.
    /// </summary>
    public required int[] FirstRun { get; init; }

    /// <summary>The position of each run's first channel, from 0.</summary>
    public required int[] RunChannel { get; init; }

    /// <summary>How many elements come before each run.</summary>
    public required int[] RunStart { get; init; }

    /// <summary>
    /// The elements of each energy bin. One array for all would cost a full garbage collection for every other response
    /// read.
    /// </summary>
    public required float[][] Values { get; init; }

    /// <summary>The same elements, on a grid whose first bin starts and whose last bin ends elsewhere.</summary>
    public ResponseMatrix WithOuterEdges(double low, double high) =>
        new()
        {
            EnergyLow = [low, .. EnergyLow[1..]],
            EnergyHigh = [.. EnergyHigh[..^1], high],
            ChannelLow = ChannelLow,
            ChannelHigh = ChannelHigh,
            FirstRun = FirstRun,
            RunChannel = RunChannel,
            RunStart = RunStart,
            Values = Values,
        };

    public ReadOnlySpan<float> Run(int energy, int run)
    {
        int start = RunStart[run] - RunStart[FirstRun[energy]];
        int length = RunStart[run + 1] - RunStart[run];
        return Values[energy].AsSpan(start, length);
    }
}
