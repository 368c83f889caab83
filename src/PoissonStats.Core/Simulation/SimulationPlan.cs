using PoissonStats.Data.Snapshots;

namespace PoissonStats.Simulation;

/// <summary>Refits simulated data as the real data were fitted. One instance serves one thread.</summary>
internal interface IDrawFitter
{
    /// <summary>Regroups a draw by the data's rule and fits it. The result must not depend on earlier calls.</summary>
    /// <returns>Whether the fit converged.</returns>
    bool Fit(
        ReadOnlySpan<double> counts,
        ReadOnlySpan<double> background,
        Span<double> parameters,
        out double statistic
    );
}

/// <summary>
/// A <see cref="FitContext"/> that can repeat its fit. Without one, the model is refitted as model × exp(Xβ).
/// </summary>
internal interface IRefittable
{
    SimulationPlan Plan(CountData data);

    /// <summary>The ungrouped channels with the model refitted to them, or null where they are not known.</summary>
    CountData? OnChannels(CountData data);
}

/// <summary>The means to draw from. The arrays run over whatever is drawn: bins, or the channels under them.</summary>
internal record SimulationTruth
{
    /// <summary>The source's mean μ. With a background it is refitted by C against the pooled background.</summary>
    public required double[] Source { get; init; }

    /// <summary>The pooled background mean B.</summary>
    public double[]? Background { get; init; }

    public double[]? BackgroundScale { get; init; }

    /// <summary>The total that every draw keeps; null for Poisson draws, where no normalisation was fitted.</summary>
    public required double? TotalCounts { get; init; }

    public double TotalBackgroundCounts { get; init; }
}

/// <summary>What to draw, and how to refit it.</summary>
internal sealed record SimulationPlan : SimulationTruth
{
    /// <summary>The statistic of the data's own fit.</summary>
    public required double Statistic { get; init; }

    /// <summary>The parameters of the data's own fit, in the form that <see cref="IDrawFitter"/> gives them.</summary>
    public required double[] Parameters { get; init; }

    public required Func<IDrawFitter> NewFitter { get; init; }
}
