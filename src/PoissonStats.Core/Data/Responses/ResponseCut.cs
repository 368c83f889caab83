namespace PoissonStats.Data.Responses;

/// <summary>The part of a response matrix that a fit uses, and how its channels make up bins.</summary>
/// <param name="Energies">The energy bins with an effective area.</param>
/// <param name="Channels">The kept channels, in the order of the bins.</param>
/// <param name="GroupStart">Where each bin starts among them.</param>
/// <param name="AreaScale">The factor on each of them, if any.</param>
internal sealed record ResponseCut(int[] Energies, int[] Channels, int[] GroupStart, double[]? AreaScale)
{
    public int Bins => GroupStart.Length - 1;

    public bool IsSameAs(ResponseCut other) =>
        Energies.AsSpan().SequenceEqual(other.Energies)
        && Channels.AsSpan().SequenceEqual(other.Channels)
        && GroupStart.AsSpan().SequenceEqual(other.GroupStart)
        && AreaScale.AsSpan().SequenceEqual(other.AreaScale);
}
