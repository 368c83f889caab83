namespace PoissonStats.Goodness;

internal static class Verdicts
{
    public const double DefaultLevel = 0.01;

    // With fewer degrees of freedom the lower tail is unreliable.
    private const int LeastDegreesForTooGood = 10;

    public static Verdict Of(double pValue, double degreesOfFreedom, double level)
    {
        if (pValue < level)
        {
            return Verdict.Rejected;
        }

        bool tooGood = 1 - pValue < level && degreesOfFreedom >= LeastDegreesForTooGood;
        return tooGood ? Verdict.TooGood : Verdict.Acceptable;
    }
}
