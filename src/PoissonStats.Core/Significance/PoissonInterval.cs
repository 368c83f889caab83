using PoissonStats.Common;
using PoissonStats.Data;
using PoissonStats.Numerics;

namespace PoissonStats;

/// <summary>Confidence limits on the mean behind an observed number of counts.</summary>
public static class PoissonInterval
{
    // The normal tail is still a double here.
    internal const double MaxSigma = 37;

    private const double ToleratedError = 0.1;

    /// <summary>
    /// The central interval of a confidence or, with <paramref name="oneSided"/>, two limits that each hold at it.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The counts are not a whole number, or the confidence is outside its range.
    /// </exception>
    public static PoissonIntervalResult AtConfidence(
        double counts,
        double confidence,
        bool oneSided = false,
        PoissonIntervalMethod method = PoissonIntervalMethod.Exact
    )
    {
        Arguments.RequireFraction(confidence, "Confidence");
        Arguments.Require(
            !oneSided || confidence >= 0.5,
            $"Confidence is {confidence}. A one-sided limit needs 0.5 or more: give 0.95 for a 95% limit."
        );
        double tail = (1 - confidence) / (oneSided ? 1 : 2);
        return Limits(counts, Probability.Of(tail), Tails.NormalQuantile(tail), method) with
        {
            Confidence = confidence,
            OneSided = oneSided,
        };
    }

    /// <summary>The limits that each leave out the normal tail beyond <paramref name="sigma"/>.</summary>
    /// <exception cref="ArgumentException">
    /// The counts are not a whole number, or sigma is outside its range.
    /// </exception>
    public static PoissonIntervalResult AtSigma(
        double counts,
        double sigma = 1,
        bool oneSided = false,
        PoissonIntervalMethod method = PoissonIntervalMethod.Exact
    )
    {
        Arguments.Require(
            sigma is > 0 and <= MaxSigma,
            $"Sigma is {sigma}. Give a number above 0 and at most {MaxSigma}."
        );
        Probability tail = Tails.NormalUpper(sigma);
        return Limits(counts, tail, sigma, method) with
        {
            Confidence = 1 - (tail.Value * (oneSided ? 1 : 2)),
            OneSided = oneSided,
        };
    }

    private static PoissonIntervalResult Limits(double n, Probability tail, double sigma, PoissonIntervalMethod method)
    {
        Arguments.Require(
            DataChecks.IsCount(n),
            $"Counts is {n}. Give raw counts: a whole number from 0 to {DataChecks.MaxCounts:0e0}."
        );

        // P(N ≥ n | Lower) = P(N ≤ n | Upper) = tail. MathNet's gamma quantile fails far out.
        bool AboveLower(double mean) => Tails.GammaLower(n, mean).Log >= tail.Log;
        bool AboveUpper(double mean) => Tails.GammaUpper(n + 1, mean).Log <= tail.Log;

        double reach = n + ((sigma + 2) * (Math.Sqrt(n) + sigma + 2));
        double lower = n == 0 ? 0 : Bisection.First(double.Epsilon, n, AboveLower);
        double upper = Bisection.First(Math.Max(n, 0.5), reach, AboveUpper);
        var exact = new PoissonIntervalResult
        {
            Counts = n,
            Lower = lower,
            Upper = upper,
            Method = method,
        };
        return method == PoissonIntervalMethod.Gehrels ? Gehrels(exact, sigma) : exact;
    }

    private static PoissonIntervalResult Gehrels(PoissonIntervalResult exact, double s)
    {
        double n = exact.Counts;
        double lower = n == 0 ? 0 : Math.Max(0, n * Math.Pow(1 - (1 / (9 * n)) - (s / (3 * Math.Sqrt(n))), 3));
        double upper = n + (s * Math.Sqrt(n + 0.75)) + (((s * s) + 3) / 4);
        bool close = IsClose(lower, exact.Lower) && IsClose(upper, exact.Upper);
        return exact with { Lower = lower, Upper = upper, Warning = close ? null : GehrelsWarning(exact) };
    }

    private static bool IsClose(double limit, double exact) => Math.Abs(limit - exact) <= ToleratedError * exact;

    private static string GehrelsWarning(PoissonIntervalResult exact)
    {
        const double Percent = 100 * ToleratedError;
        string counts = Plural.Of(exact.Counts, "count");
        return Advice.After(
            $"Gehrels' approximation is off by over {Percent:0}% for {counts} at this confidence: "
                + $"the exact limits are {exact.Lower:G4} to {exact.Upper:G4}.",
            Remedy.UseExactLimits
        );
    }
}
