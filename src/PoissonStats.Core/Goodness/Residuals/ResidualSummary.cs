namespace PoissonStats;

/// <summary>Tests of the shape and the order of a fit's quantile residuals.</summary>
public sealed record ResidualSummary
{
    internal ResidualSummary(string name) => Name = name;

    /// <summary>The dataset's name.</summary>
    public string Name { get; }

    /// <summary>The residuals tested.</summary>
    public int Bins { get; internal init; }

    /// <summary>Their mean; near 0 for a right model.</summary>
    public double Mean { get; internal init; }

    /// <summary>Their standard deviation; near 1 for a right model.</summary>
    public double StandardDeviation { get; internal init; }

    /// <summary>The Kolmogorov–Smirnov distance from the standard normal distribution.</summary>
    public double KSStatistic { get; internal init; }

    /// <summary>Its p-value.</summary>
    public double KSPValue { get; internal init; }

    /// <summary>The Anderson–Darling statistic, which weighs the tails more.</summary>
    public double ADStatistic { get; internal init; }

    /// <summary>Its p-value.</summary>
    public double ADPValue { get; internal init; }

    /// <summary>The number of stretches of one sign.</summary>
    public int Runs { get; internal init; }

    /// <summary>The chance of so few runs; it is small where the residuals follow a trend.</summary>
    public double RunsPValue { get; internal init; }

    /// <summary>Why the result needs care, if it does.</summary>
    public string? Warning { get; internal init; }
}
