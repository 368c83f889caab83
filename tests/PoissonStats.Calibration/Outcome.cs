namespace PoissonStats.Calibration;

/// <summary>The events of one trial that are counted.</summary>
[Flags]
internal enum Outcome
{
    None = 0,

    /// <summary>An alarm at 5%; in the coverage and group sections, the event that the row names.</summary>
    Hit = 1,
    HitAtOnePercent = 2,
    HitAtOnePerMille = 4,
    Warned = 8,

    /// <summary>The fit found no maximum, or the product refused the data.</summary>
    Unjudged = 16,
}
