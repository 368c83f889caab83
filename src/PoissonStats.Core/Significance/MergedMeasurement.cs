namespace PoissonStats;

/// <summary>Independent measurements combined into one.</summary>
public sealed record MergedMeasurement
{
    internal MergedMeasurement() { }

    /// <summary>How they were combined.</summary>
    public MergeMethod Method { get; internal init; }

    /// <summary>The number of measurements.</summary>
    public int Measurements { get; internal init; }

    /// <summary>The combined value.</summary>
    public double Value { get; internal init; }

    /// <summary>The standard error of the combined value.</summary>
    public double Uncertainty { get; internal init; }

    /// <summary>
    /// The two-sided chance of a value this far from 0 if the truth is 0; null for a Poisson mean, which any count
    /// shows to be above 0.
    /// </summary>
    public double? PValue { get; internal init; }

    /// <summary>The base-10 logarithm of the p-value, finite where that underflows.</summary>
    public double? Log10PValue { get; internal init; }

    /// <summary>The distance of the value from 0, in standard errors.</summary>
    public double? Sigma { get; internal init; }

    /// <summary>What the user should know before trusting the result.</summary>
    public string? Warning { get; internal init; }
}
