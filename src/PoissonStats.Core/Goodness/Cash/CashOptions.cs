using PoissonStats.Common;
using PoissonStats.Goodness;
using PoissonStats.Simulation;

namespace PoissonStats;

/// <summary>The distribution that C is compared with.</summary>
public enum CashMethod
{
    /// <summary>A shifted gamma distribution with the three moments of C given the fit.</summary>
    Calibrated,

    /// <summary>A normal distribution with the moments of C for a model fixed in advance (Kaastra 2017).</summary>
    Kaastra,

    /// <summary>χ² with the fit's degrees of freedom, which holds only at high counts.</summary>
    Chi2,

    /// <summary>Simulated data, refitted and conditioned on the fit.</summary>
    Simulation,
}

/// <summary>How to judge a fit by C.</summary>
public sealed record CashOptions
{
    /// <summary>How many parameters were fitted to get the model. A fit's own number takes precedence.</summary>
    public int FreeParameters { get; init; }

    /// <summary>The distribution to compare C with. Data with a background are always simulated.</summary>
    public CashMethod Method { get; init; }

    /// <summary>The scatter of the true means about the model to allow for, from 0 to 1.</summary>
    public double SystematicFraction { get; init; }

    /// <summary>The p-value below which a fit is rejected.</summary>
    public double SignificanceLevel { get; init; } = Verdicts.DefaultLevel;

    /// <summary>The number of draws; by default they stop at 50 hits or 10,000 draws.</summary>
    public int? Simulations { get; init; }

    /// <summary>The seed of the draws; by default it is taken from the data.</summary>
    public long? Seed { get; init; }

    /// <summary>The most threads to use; 0 for one on each core. Results do not depend on it.</summary>
    public int Threads { get; init; }

    /// <summary>Receives the completed fraction of a simulation.</summary>
    public Action<double>? Progress { get; init; }

    /// <summary>Stops a simulation.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>Where to stop a simulation whose hits do not come.</summary>
    internal int? MostDraws { get; init; }

    internal DrawLoop Loop(CountData data) =>
        new(Seed ?? Seeds.FromData(data), Simulations)
        {
            MostDraws = MostDraws ?? DrawLoop.DrawsToResolve(SignificanceLevel),
            Threads = Threads,
            Progress = Progress,
            Cancellation = Cancellation,
        };

    internal void Check()
    {
        Arguments.RequireLevel(SignificanceLevel);
        Arguments.RequireScatter(SystematicFraction);
        Arguments.RequireSimulations(Simulations);
    }
}
