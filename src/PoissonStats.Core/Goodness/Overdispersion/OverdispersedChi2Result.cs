namespace PoissonStats;

/// <summary>A statistic's place in the overdispersed χ² distribution.</summary>
public sealed record OverdispersedChi2Result
{
    internal OverdispersedChi2Result() { }

    /// <summary>The name that came with the input.</summary>
    public string? Name { get; internal init; }

    /// <summary>The value of the statistic: as given, or the critical value solved for.</summary>
    public double Statistic { get; internal init; }

    /// <summary>The degrees of freedom of the χ² part, ν.</summary>
    public int DegreesOfFreedom { get; internal init; }

    /// <summary>The standard deviation of the normal part, σ.</summary>
    public double SystematicSigma { get; internal init; }

    /// <summary>The chance of a statistic at least this large.</summary>
    public double PValue { get; internal init; }

    /// <summary>The base-10 logarithm of the p-value, finite where that underflows.</summary>
    public double Log10PValue { get; internal init; }

    /// <summary>The two-sided normal equivalent of the p-value.</summary>
    public double Sigma { get; internal init; }

    /// <summary>The probability density at the statistic; null at the pole that χ²(1) has at 0.</summary>
    public double? Density { get; internal init; }

    /// <summary>The p-value from a normal distribution of mean ν and variance 2ν + σ².</summary>
    public double NormalPValue { get; internal init; }

    /// <summary>The p-value from χ²(ν), without the systematic error.</summary>
    public double PlainPValue { get; internal init; }
}
