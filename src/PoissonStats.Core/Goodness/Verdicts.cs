namespace PoissonStats.Goodness;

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
