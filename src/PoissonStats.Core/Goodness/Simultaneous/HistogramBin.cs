namespace PoissonStats;

/// <summary>The number of groups with a reduced χ² in one interval.</summary>
public sealed record HistogramBin
{
    internal HistogramBin() { }

    /// <summary>The lower edge, which belongs to the interval.</summary>
    public double Low { get; internal init; }

    /// <summary>The upper edge.</summary>
    public double High { get; internal init; }

    /// <summary>The number of groups.</summary>
    public int Groups { get; internal init; }
}
