using PoissonStats.Common;
using PoissonStats.Goodness.Cash;
using PoissonStats.Goodness.Overdispersion;
using PoissonStats.Numerics;

namespace PoissonStats;

/// <summary>Systematic errors from the excess of C over its expectation (Bonamente 2023).</summary>
public static class Overdispersion
{
    /// <summary>The normal quantile at which the design value makes a fit acceptable: one-sided 99%.</summary>
    public const double DefaultBeta = 2.33;

    /// <summary>The usual confidence of the interval on the systematic fraction.</summary>
    public const double DefaultConfidence = 0.9;

    /// <summary>Measures one dataset.</summary>
    public static OverdispersionResult Measure(
        CountData data,
        int freeParameters = 0,
        double beta = DefaultBeta,
        double confidence = DefaultConfidence
    ) => Combine([OverdispersionSums.Of(data, freeParameters)], beta, confidence);

    /// <summary>Measures one scatter for several datasets. A fit's own number of parameters takes precedence.</summary>
    public static OverdispersionResult Measure(
        IReadOnlyList<CountData> datasets,
        int freeParameters = 0,
        double beta = DefaultBeta,
        double confidence = DefaultConfidence
    ) => Combine([.. datasets.Select(data => OverdispersionSums.Of(data, freeParameters))], beta, confidence);

    /// <summary>Measures a fit of which only C, the degrees of freedom and the total counts are known.</summary>
    public static OverdispersionResult Measure(
        double cStat,
        int degreesOfFreedom,
        double totalCounts,
        double beta = DefaultBeta,
        double confidence = DefaultConfidence
    ) => Combine([OverdispersionSums.Of("summary", cStat, degreesOfFreedom, totalCounts)], beta, confidence);

    internal static OverdispersionResult Combine(
        IReadOnlyList<OverdispersionSums> parts,
        double beta,
        double confidence
    )
    {
        Arguments.Require(parts.Count > 0, $"There are no datasets to measure.");
        Arguments.Require(beta > 0, $"Beta is {beta}, but must be above 0.");
        Arguments.RequireFraction(confidence, "Confidence");
        CashMoments total = parts.Aggregate(default(CashMoments), (sum, part) => sum + part.Moments);
        int nu = parts.Sum(part => part.DegreesOfFreedom);

        double designVariance = parts.Sum(part => DesignVariance(part.Moments, beta)); // Eq. 37.
        double fraction = Math.Sqrt(Math.Max(0, total.CStat - total.Expected) / total.Scatter);
        var (lower, upper) = Interval(total, Tails.NormalQuantile((1 - confidence) / 2));
        string name = parts.Count == 1 ? parts[0].Name : "combined";
        IEnumerable<string> ofParts = parts.SelectMany(part => part.Caveats);
        string[] caveats = [.. ofParts.Union(Caveats(total, fraction, upper))];
        var result = new OverdispersionResult(name)
        {
            TotalCounts = total.TotalCounts,
            DegreesOfFreedom = nu,
            CStat = total.CStat,
            DesignSigma = Math.Sqrt(designVariance),
            TotalSigma = Math.Sqrt(total.Variance + designVariance),
            DesignFraction = Math.Sqrt(designVariance / total.TotalCounts) / 2, // Eq. 22.
            SystematicFraction = fraction,
            SystematicFractionLower = lower,
            SystematicFractionUpper = upper,
            Confidence = confidence,
            Warning = caveats.Length == 0 ? null : $"{name}: {string.Join(' ', caveats)}",
        };
        if (parts.Any(part => part.Terms is null))
        {
            return result;
        }

        DispersionTerms[] terms = [.. parts.Select(part => part.Terms!)];
        return result with
        {
            Bins = total.Bins,
            Phi = terms.Sum(part => part.Phi) / nu,
            PhiError = Math.Sqrt(terms.Sum(part => part.PhiVariance)) / nu,
            Alpha = terms.Sum(part => part.Alpha) / nu,
            AlphaError = Math.Sqrt(terms.Sum(part => part.AlphaVariance)) / nu,
        };
    }

    // Eq. 35.
    private static double DesignVariance(CashMoments moments, double beta)
    {
        double excess = Math.Max(0, moments.CStat - moments.Expected);
        return Math.Max(0, Math.Pow(excess / beta, 2) - moments.Variance);
    }

    // The limits solve (C − E − tS)² = z²(V + 4tS + 2t²Σs²), a quadratic in t = f².
    private static (double Lower, double? Upper) Interval(CashMoments moments, double z)
    {
        double excess = moments.CStat - moments.Expected;
        double s = moments.Scatter;
        double z2 = z * z;
        double a = (s * s) - (2 * z2 * moments.ScatterSquares);
        double halfB = s * (excess + (2 * z2));
        double c = (excess * excess) - (z2 * moments.Variance);
        double root = Math.Sqrt((halfB * halfB) - (a * c));
        double lower = excess > 0 && c > 0 ? Math.Sqrt(c / (halfB + root)) : 0;
        if (a <= 0)
        {
            return (lower, null);
        }

        double upper = halfB + root > 0 ? Math.Sqrt((halfB + root) / a) : 0;
        return (lower, upper);
    }

    private static IEnumerable<string> Caveats(CashMoments moments, double fraction, double? upper)
    {
        if (CashCaveats.IsBeyondScatterExpansion(moments, fraction))
        {
            yield return "The estimate of the scatter holds only from about 1 count per bin and up to a fraction of "
                + "0.3.";
        }

        if (upper is null)
        {
            yield return "There are too few bins to set an upper limit on the scatter.";
        }
        else if (upper == 0)
        {
            yield return "C lies so far below its expectation that no scatter fits at this confidence; "
                + "the limits are given as 0.";
        }
    }
}
