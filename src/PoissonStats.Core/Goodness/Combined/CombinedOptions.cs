using PoissonStats.Common;
using PoissonStats.Goodness;

namespace PoissonStats;

/// <summary>How to judge a fit by the combined test.</summary>
public sealed record CombinedOptions
{
    /// <summary>How many parameters were fitted to get the model. A fit's own number takes precedence.</summary>
    public int FreeParameters { get; init; }

    /// <summary>The p-value below which a fit is rejected.</summary>
    public double SignificanceLevel { get; init; } = Verdicts.DefaultLevel;

    /// <summary>The scatter of the true means about the model, from bin to bin, to allow for.</summary>
    public double SystematicFraction { get; init; }

    /// <summary>The misfit of any shape to allow for, as a root mean square fraction of the model.</summary>
    public double Tolerance { get; init; }

    /// <summary>The number of draws from which to take the p-value; by default nothing is simulated.</summary>
    public int? Simulations { get; init; }

    /// <summary>The seed of the draws; by default it is taken from the data.</summary>
    public long? Seed { get; init; }

    /// <summary>Receives the completed fraction of a simulation.</summary>
    public Action<double>? Progress { get; init; }

    /// <summary>Stops a refit or a simulation.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>The same settings as those for a test of C.</summary>
    internal static CombinedOptions Like(CashOptions cash, double tolerance = 0) =>
        new()
        {
            FreeParameters = cash.FreeParameters,
            SignificanceLevel = cash.SignificanceLevel,
            SystematicFraction = cash.SystematicFraction,
            Tolerance = tolerance,
            Simulations = cash.Simulations,
            Seed = cash.Seed,
            Progress = cash.Progress,
            Cancellation = cash.Cancellation,
        };

    internal void Check()
    {
        Arguments.RequireLevel(SignificanceLevel);
        Arguments.RequireScatter(SystematicFraction);
        Arguments.RequireSimulations(Simulations);
        Arguments.Require(
            Simulations is null || Simulations * SignificanceLevel >= 1,
            $"Simulations is {Simulations}, but so few could reject nothing. "
                + $"A level of {SignificanceLevel:G3} needs at least {Math.Ceiling(1 / SignificanceLevel)}."
        );
        Arguments.Require(
            Tolerance is >= 0 and < 1,
            $"Tolerance is {Tolerance}, but must be a fraction from 0 to under 1: 0.03 for 3%."
        );
        Arguments.Require(
            Tolerance == 0 || Simulations is null,
            $"A tolerance allows a misfit of any shape, so there is no one truth to simulate. "
                + $"Give either Tolerance or Simulations."
        );
    }
}
