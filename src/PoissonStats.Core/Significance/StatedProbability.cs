using PoissonStats.Common;
using PoissonStats.Numerics;

namespace PoissonStats.Significance;

/// <summary>
/// Checks a significance in the forms in which results state it. Names are those of their properties.
/// </summary>
internal static class StatedProbability
{
    private const double LargestSigma = 1e100;

    // Below this a double starts to lose digits.
    private const double SmallestExactPValue = 1e-307;

    public static Probability FromSigma(double sigma, string name)
    {
        Arguments.Require(
            Math.Abs(sigma) <= LargestSigma,
            $"{name} is {sigma}, beyond the limit of {LargestSigma:0e0}."
        );
        return Probability.FromSigma(sigma);
    }

    /// <summary>A result's p-value or, where that underflowed, the logarithm or else the sigma beside it.</summary>
    /// <param name="pValue">The stated p-value.</param>
    /// <param name="name">PValue or GlobalPValue.</param>
    /// <param name="beside">Reads another of the result's numbers by name, or gives null where it has none.</param>
    public static Probability FromPValue(double pValue, string name, Func<string, double?> beside)
    {
        bool underflowed = pValue is >= 0 and < SmallestExactPValue;
        if (!underflowed)
        {
            return Trials.Checked(pValue, name);
        }

        string logName = "Log10" + name;
        if (beside(logName) is double log10)
        {
            return FromLog10(log10, logName);
        }

        string sigmaName =
            name == nameof(TrialsResult.PValue) ? nameof(TrialsResult.Sigma) : nameof(TrialsResult.GlobalSigma);
        return beside(sigmaName) is double sigma ? FromSigma(sigma, sigmaName) : Trials.Checked(pValue, name);
    }

    private static Probability FromLog10(double log10, string name)
    {
        double log = log10 * Math.Log(10);
        Arguments.Require(
            log is <= 0 and > -LargestSigma * LargestSigma,
            $"{name} is {log10}, which is not the logarithm of a probability."
        );
        return new Probability(log);
    }
}
