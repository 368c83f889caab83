namespace PoissonStats;

/// <summary>Whether the extra parameters of a larger model are needed.</summary>
public sealed record ComparisonResult
{
    internal ComparisonResult(string name) => Name = name;

    /// <summary>The dataset's name.</summary>
    public string Name { get; }

    /// <summary>The baseline's statistic less the alternative's.</summary>
    public double DeltaC { get; internal init; }

    /// <summary>How many more parameters the alternative has.</summary>
    public int ExtraParameters { get; internal init; }

    /// <summary>The tail of χ², with no allowance for scatter.</summary>
    public double PlainPValue { get; internal init; }

    /// <summary>The tail of the overdispersed χ² of Bonamente (2023).</summary>
    public double OverdispersedPValue { get; internal init; }

    /// <summary>The calibrated p-value: χ² at ΔC deflated by the scatter, or the simulated one.</summary>
    public double PValue { get; internal init; }

    /// <summary>The p-value's logarithm, which stays finite where it underflows.</summary>
    public double Log10PValue { get; internal init; }

    /// <summary>The p-value's two-sided normal equivalent.</summary>
    public double Sigma { get; internal init; }

    /// <summary>
    /// Whether no simulated draw reached the data, so that PValue is an upper bound and Sigma a lower one.
    /// </summary>
    public bool IsUpperBound { get; internal init; }

    /// <summary>The draws behind a simulated p-value.</summary>
    public int? Simulations { get; internal init; }

    /// <summary>The number of places in which the component was sought.</summary>
    public double Trials { get; internal init; }

    /// <summary>The p-value after allowing for the trials.</summary>
    public double GlobalPValue { get; internal init; }

    /// <summary>The global p-value's two-sided normal equivalent.</summary>
    public double GlobalSigma { get; internal init; }

    /// <summary>
    /// Whether GlobalPValue is an upper bound, and GlobalSigma a lower one, because no simulated draw reached the data.
    /// </summary>
    public bool GlobalIsUpperBound => IsUpperBound;

    /// <summary>Why the result needs care, if it does.</summary>
    public string? Warning { get; internal init; }
}
