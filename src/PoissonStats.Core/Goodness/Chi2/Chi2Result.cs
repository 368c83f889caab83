namespace PoissonStats;

/// <summary>The term that a χ² statistic sums over the bins.</summary>
public enum Chi2Method
{
    /// <summary>Gamma, with each term shifted and scaled to mean 1 and variance 2 (Mighell 2000).</summary>
    ModifiedGamma,

    /// <summary>Pearson, with each term scaled to variance 2 (Mighell 2000).</summary>
    ModifiedPearson,

    /// <summary>(y + min(y, 1) − μ)² / (y + 1).</summary>
    Gamma,

    /// <summary>(y − μ)² / μ.</summary>
    Pearson,

    /// <summary>(y − μ)² / max(y, 1).</summary>
    Neyman,

    /// <summary>Cash's C.</summary>
    Likelihood,

    /// <summary>(y − μ)² / σ², with σ from the error column.</summary>
    Gaussian,
}

/// <summary>A fit judged by a χ² statistic.</summary>
public sealed record Chi2Result
{
    internal Chi2Result(string name) => Name = name;

    /// <summary>The dataset's name.</summary>
    public string Name { get; }

    /// <summary>The statistic used.</summary>
    public Chi2Method Method { get; internal init; }

    /// <summary>Its value.</summary>
    public double Statistic { get; internal init; }

    /// <summary>Bins less free parameters.</summary>
    public int DegreesOfFreedom { get; internal init; }

    /// <summary>The statistic over the degrees of freedom.</summary>
    public double Reduced { get; internal init; }

    /// <summary>The upper tail of χ² at the statistic.</summary>
    public double PValue { get; internal init; }

    /// <summary>The p-value's logarithm, which stays finite where it underflows.</summary>
    public double Log10PValue { get; internal init; }

    /// <summary>The p-value's two-sided normal equivalent.</summary>
    public double Sigma { get; internal init; }

    /// <summary>The conclusion at the significance level.</summary>
    public Verdict Verdict { get; internal init; }

    /// <summary>Why the result needs care, if it does.</summary>
    public string? Warning { get; internal init; }
}
