namespace PoissonStats.Audit;

/// <summary>The outcome for one dataset of a file. Without a Log10PValue it failed, and Message says why.</summary>
internal sealed record DatasetOutcome(string Name)
{
    public string? Message { get; init; }

    public string? FitStatistic { get; init; }

    public double? CStat { get; init; }

    public int? Bins { get; init; }

    public int? DegreesOfFreedom { get; init; }

    public double? TotalCounts { get; init; }

    public double? Log10PValue { get; init; }

    public int? Simulations { get; init; }

    public Verdict? Verdict { get; init; }

    public Preview? Preview { get; init; }

    /// <summary>
    /// Whether no draw reached the data: a simulated p-value is (hits + 1) / (draws + 1). A property would be stored.
    /// </summary>
    public bool BeatAllDraws() => Log10PValue is { } log && Math.Pow(10, log) * (Simulations + 1.0) < 1.5;
}
