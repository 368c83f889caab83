namespace PoissonStats.Data.Binning;

/// <summary>What a spectrum says of each channel beyond its counts. Every array may be absent.</summary>
internal sealed record ChannelFlags
{
    /// <summary>0 is good, 2 was set aside by a grouping tool, and anything else is bad.</summary>
    public double[]? Quality { get; init; }

    /// <summary>−1 continues the group of the channel before.</summary>
    public double[]? Grouping { get; init; }

    public int[]? DetectorIndex { get; init; }

    public double[]? AreaScale { get; init; }

    /// <summary>The systematic error of each value, with the value's sign.</summary>
    public double[]? Systematic { get; init; }

    public double[]? BackgroundSystematic { get; init; }

    /// <summary>Exposure × BACKSCAL × AREASCAL of the background region.</summary>
    public double[]? BackgroundScaling { get; init; }
}
