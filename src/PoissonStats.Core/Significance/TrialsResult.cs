namespace PoissonStats;

/// <summary>A fluctuation's significance before and after allowing for the number of trials.</summary>
public sealed record TrialsResult
{
    internal TrialsResult() { }

    /// <summary>The name that came with the input.</summary>
    public string? Name { get; internal init; }

    /// <summary>The local p-value: the chance of the fluctuation in one trial.</summary>
    public double PValue { get; internal init; }

    /// <summary>The base-10 logarithm of the p-value, finite where that underflows.</summary>
    public double Log10PValue { get; internal init; }

    /// <summary>The two-sided normal equivalent of the p-value.</summary>
    public double Sigma { get; internal init; }

    /// <summary>
    /// Whether no simulated draw reached the data, so that PValue is an upper bound and Sigma a lower one.
    /// </summary>
    public bool IsUpperBound { get; internal init; }

    /// <summary>The number of independent trials, N.</summary>
    public double Trials { get; internal init; }

    /// <summary>The number of fluctuations, k.</summary>
    public int AtLeast { get; internal init; }

    /// <summary>The chance of k or more such fluctuations in N trials.</summary>
    public double GlobalPValue { get; internal init; }

    /// <summary>The base-10 logarithm of the global p-value, finite where that underflows.</summary>
    public double Log10GlobalPValue { get; internal init; }

    /// <summary>The two-sided normal equivalent of the global p-value.</summary>
    public double GlobalSigma { get; internal init; }

    /// <summary>
    /// Whether GlobalPValue is an upper bound, and GlobalSigma a lower one, because no simulated draw reached the data.
    /// </summary>
    public bool GlobalIsUpperBound => IsUpperBound;

    /// <summary>The chance of exactly k such fluctuations.</summary>
    public double ExactlyProbability { get; internal init; }

    /// <summary>The common shortcut pN; only for k = 1.</summary>
    public double? Approximation { get; internal init; }

    /// <summary>The fraction by which the shortcut exceeds the global p-value; only for k = 1.</summary>
    public double? ApproximationError { get; internal init; }

    /// <summary>Why the result needs care, if it does.</summary>
    public string? Warning { get; internal init; }
}
