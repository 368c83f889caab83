namespace PoissonStats;

/// <summary>Whether a dataset of an audit could be judged.</summary>
public enum AuditStatus
{
    /// <summary>It has a p-value.</summary>
    Done,

    /// <summary>It could not be read, fitted or judged.</summary>
    Failed,
}

/// <summary>One dataset of an audit. The numbers are null where it failed.</summary>
public sealed record AuditRecord
{
    internal AuditRecord(string path, string name)
    {
        Path = path;
        Name = name;
    }

    /// <summary>The file.</summary>
    public string Path { get; }

    /// <summary>The dataset's name.</summary>
    public string Name { get; }

    /// <summary>Whether it could be judged.</summary>
    public AuditStatus Status { get; internal init; }

    /// <summary>Why it failed, or why its result needs care.</summary>
    public string? Message { get; internal init; }

    /// <summary>CStat or WStat.</summary>
    public FitStatistic? FitStatistic { get; internal init; }

    /// <summary>The bins judged.</summary>
    public int? Bins { get; internal init; }

    /// <summary>Bins less free parameters.</summary>
    public int? DegreesOfFreedom { get; internal init; }

    /// <summary>The sum of the counts.</summary>
    public double? TotalCounts { get; internal init; }

    /// <summary>The value of the fit statistic.</summary>
    public double? CStat { get; internal init; }

    /// <summary>The p-value of this fit alone.</summary>
    public double? PValue { get; internal init; }

    /// <summary>The p-value's logarithm, which stays finite where it underflows.</summary>
    public double? Log10PValue { get; internal init; }

    /// <summary>The p-value's two-sided normal equivalent.</summary>
    public double? Sigma { get; internal init; }

    /// <summary>
    /// Whether no simulated draw reached the data, so that PValue is an upper bound and Sigma a lower one.
    /// </summary>
    public bool IsUpperBound { get; internal init; }

    /// <summary>The verdict on this fit alone, at a level of 0.01.</summary>
    public Verdict? Verdict { get; internal init; }

    /// <summary>The chance that any of the audit's fits is this bad if all are right.</summary>
    public double? GlobalPValue { get; internal init; }

    /// <summary>The global p-value's two-sided normal equivalent.</summary>
    public double? GlobalSigma { get; internal init; }

    /// <summary>Whether GlobalPValue and QValue are upper bounds, as PValue is.</summary>
    public bool GlobalIsUpperBound => IsUpperBound;

    /// <summary>The Benjamini–Hochberg q-value: the least false discovery rate at which this fit is flagged.</summary>
    public double? QValue { get; internal init; }

    /// <summary>Whether the q-value is within the false discovery rate.</summary>
    public bool Flagged { get; internal init; }

    /// <summary>Counts and model in coarse bins, kept for fits with a p-value under 0.05.</summary>
    internal CountData? Preview { get; init; }
}
