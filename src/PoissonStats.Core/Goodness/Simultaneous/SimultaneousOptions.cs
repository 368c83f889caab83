using PoissonStats.Goodness;

namespace PoissonStats;

/// <summary>How to judge a joint fit.</summary>
public sealed record SimultaneousOptions
{
    /// <summary>
    /// The parameters fitted to each group alone: one number for all groups, or one for each. A fit's own numbers take
    /// precedence.
    /// </summary>
    public IReadOnlyList<int> GroupParameters { get; init; } = [0];

    /// <summary>The parameters fitted to all groups together. A joint fit's own number takes precedence.</summary>
    public int GlobalParameters { get; init; }

    /// <summary>
    /// The p-value below which the whole fit is rejected, and the global p-value below which a group fails.
    /// </summary>
    public double SignificanceLevel { get; init; } = Verdicts.DefaultLevel;

    /// <summary>
    /// The draws for each group that has a background; by default they stop at 50 hits or 10,000 draws.
    /// </summary>
    public int? Simulations { get; init; }

    /// <summary>The seed of the draws; by default it is taken from the data.</summary>
    public long? Seed { get; init; }

    /// <summary>The test of each group, and so of the whole.</summary>
    public GoodnessTest Test { get; init; }

    /// <summary>The misfit that the combined test allows for, as a root mean square fraction of the model.</summary>
    public double Tolerance { get; init; }

    /// <summary>Receives the completed fraction of the work.</summary>
    public Action<double>? Progress { get; init; }

    /// <summary>Stops the work.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>The scatter that the p-values allow for. The χ² values, which are the paper's, do not.</summary>
    internal double SystematicFraction { get; init; }
}
