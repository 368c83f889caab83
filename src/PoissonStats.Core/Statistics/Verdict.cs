namespace PoissonStats;

/// <summary>What a goodness-of-fit test concludes.</summary>
public enum Verdict
{
    /// <summary>The data are consistent with the model.</summary>
    Acceptable,

    /// <summary>The p-value is below the significance level.</summary>
    Rejected,

    /// <summary>The data follow the model more closely than chance allows.</summary>
    TooGood,
}

internal static class Verdicts
{
    public const double DefaultLevel = 0.01;

    // With fewer degrees of freedom the lower tail is unreliable.
    private const int LeastDegreesForTooGood = 10;

    public static Verdict Of(double pValue, double degreesOfFreedom, double level) =>
        pValue < level ? Verdict.Rejected
        : 1 - pValue < level && degreesOfFreedom >= LeastDegreesForTooGood ? Verdict.TooGood
        : Verdict.Acceptable;
}
