namespace PoissonStats;

/// <summary>One bin's departure from the model.</summary>
public sealed record BinResidual
{
    internal BinResidual(string name) => Name = name;

    /// <summary>The dataset's name.</summary>
    public string Name { get; }

    /// <summary>The bin's lower edge; without edges, its number less ½.</summary>
    public double Low { get; internal init; }

    /// <summary>The bin's upper edge.</summary>
    public double High { get; internal init; }

    /// <summary>The observed value y.</summary>
    public double Counts { get; internal init; }

    /// <summary>The predicted value μ, with the pooled background where there is one.</summary>
    public double Model { get; internal init; }

    /// <summary>y − μ.</summary>
    public double Residual { get; internal init; }

    /// <summary>The residual over √μ, or over the error for data that are not counts.</summary>
    public double ZScore { get; internal init; }

    /// <summary>The signed square root of the bin's term of C; the z-score for data that are not counts.</summary>
    public double Deviance { get; internal init; }

    /// <summary>
    /// A residual that is standard normal at any count level if the model is right (Dunn and Smyth 1996).
    /// </summary>
    public double QuantileResidual { get; internal init; }
}
