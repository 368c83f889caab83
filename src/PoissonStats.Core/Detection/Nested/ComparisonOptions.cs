using PoissonStats.Common;

namespace PoissonStats;

/// <summary>How to compare two nested fits.</summary>
public sealed record ComparisonOptions
{
    /// <summary>The scatter of the true means about the model to allow for.</summary>
    public double SystematicFraction { get; init; }

    /// <summary>The number of independent places in which the component was sought.</summary>
    public double Trials { get; init; } = 1;

    /// <summary>The number of draws from the baseline; null to use χ².</summary>
    public int? Simulations { get; init; }

    /// <summary>The seed of the draws; by default it is taken from the data.</summary>
    public long? Seed { get; init; }

    /// <summary>Receives the completed fraction of a simulation.</summary>
    public Action<double>? Progress { get; init; }

    /// <summary>Stops a simulation.</summary>
    public CancellationToken Cancellation { get; init; }

    internal void Check()
    {
        Arguments.RequireScatter(SystematicFraction);
        Arguments.RequireSimulations(Simulations);
        PoissonStats.Trials.RequireTrials(Trials, 1);
    }
}
