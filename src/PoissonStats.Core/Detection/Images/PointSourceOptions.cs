using PoissonStats.Common;

namespace PoissonStats;

/// <summary>The settings of a search for a point source.</summary>
public sealed record PointSourceOptions
{
    internal const double DefaultConfidence = 0.95;
    internal const int DefaultSimulations = 1999;

    /// <summary>How the source is measured.</summary>
    public PointSourceMethod Method { get; init; }

    /// <summary>The background in counts per pixel, if it is known exactly; else it is estimated.</summary>
    public double? Background { get; init; }

    /// <summary>The confidence of the region and of the limits on the intensity.</summary>
    public double Confidence { get; init; } = DefaultConfidence;

    /// <summary>The most blank images drawn for the global p-value.</summary>
    public int Simulations { get; init; } = DefaultSimulations;

    /// <summary>The seed of the blank images; by default it comes from the counts.</summary>
    public long? Seed { get; init; }

    /// <summary>Receives the completed fraction.</summary>
    public Action<double>? Progress { get; init; }

    /// <summary>Stops the search.</summary>
    public CancellationToken Cancellation { get; init; }

    internal void Check()
    {
        Arguments.Require(
            Confidence is >= 0.5 and < 1,
            $"Confidence is {Confidence}. Give a fraction from 0.5 to below 1, such as 0.95."
        );
        Arguments.Require(
            Background is null or (>= 1e-12 and <= 1e12),
            $"Background is {Background}. Give 1e-12 to 1e12 counts per pixel, or leave it out to have it estimated."
        );
        Arguments.RequireSimulations(Simulations);
    }
}
