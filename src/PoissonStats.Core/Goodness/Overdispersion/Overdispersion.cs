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

        // Eq. 35, for each part; eq. 37 adds them.
        double designVariance = parts.Sum(part =>
            Math.Max(
                0,
                Math.Pow(Math.Max(0, part.Moments.CStat - part.Moments.Expected) / beta, 2) - part.Moments.Variance
            )
        );
        double fraction = Math.Sqrt(Math.Max(0, total.CStat - total.Expected) / total.Scatter);
        var (lower, upper) = Interval(total, Tails.NormalQuantile((1 - confidence) / 2));
        string name = parts.Count == 1 ? parts[0].Name : "combined";
        string[] caveats =
        [
            .. parts.SelectMany(part => part.Caveats).Concat(Caveats(total, fraction, upper)).Distinct(),
        ];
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
        return parts.Any(part => part.Terms is null)
            ? result
            : result with
            {
                Bins = total.Bins,
                Phi = parts.Sum(part => part.Terms!.Phi) / nu,
                PhiError = Math.Sqrt(parts.Sum(part => part.Terms!.PhiVariance)) / nu,
                Alpha = parts.Sum(part => part.Terms!.Alpha) / nu,
                AlphaError = Math.Sqrt(parts.Sum(part => part.Terms!.AlphaVariance)) / nu,
            };
    }

    // The limits solve (C − E − tS)² = z²(V + 4tS + 2t²Σs²), a quadratic in t = f².
    private static (double Lower, double? Upper) Interval(CashMoments moments, double z)
    {
        double excess = moments.CStat - moments.Expected,
            s = moments.Scatter,
            z2 = z * z;
        double a = (s * s) - (2 * z2 * moments.ScatterSquares),
            halfB = s * (excess + (2 * z2)),
            c = (excess * excess) - (z2 * moments.Variance);
        double root = Math.Sqrt((halfB * halfB) - (a * c));
        double lower = excess > 0 && c > 0 ? Math.Sqrt(c / (halfB + root)) : 0;
        return (
            lower,
            a <= 0 ? null
            : halfB + root > 0 ? Math.Sqrt((halfB + root) / a)
            : 0
        );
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
