using PoissonStats.Numerics;

namespace PoissonStats.Goodness.Chi2;

/// <summary>One bin's term of each χ² statistic (Mighell 2000, eqs. 3 to 18).</summary>
internal static class Chi2Terms
{
    private const double AsymptoticFrom = 50;

    // The ratios of the terms of Ei(μ) − γ − ln μ = Σ μᵏ/(k·k!), over μ.
    private static readonly double[] Ratios = [.. Enumerable.Range(1, 200).Select(k => k / Math.Pow(k + 1, 2))];

    /// <summary>A bin's term, with <paramref name="extra"/> added to the variance where the method has one.</summary>
    public static double Of(Chi2Method method, double y, double mean, double error = 0, double extra = 0) =>
        method switch
        {
            Chi2Method.Pearson => (y - mean) * (y - mean) / (mean + extra),
            Chi2Method.Neyman => (y - mean) * (y - mean) / (Math.Max(y, 1) + extra),
            Chi2Method.Gaussian => (y - mean) * (y - mean) / ((error * error) + extra),
            Chi2Method.Likelihood => Deviance.Term(y, mean),
            Chi2Method.Gamma => (y + Math.Min(y, 1) - mean) * (y + Math.Min(y, 1) - mean) / (y + 1),
            Chi2Method.ModifiedPearson => ModifiedPearson(y, mean, extra),
            _ => Standardised(Of(Chi2Method.Gamma, y, mean), GammaMean(mean), GammaVariance(mean)),
        };

    /// <summary>Eq. 17.</summary>
    public static double GammaMean(double mean) => (mean * Math.Exp(-mean)) - Elementary.Expm1(-mean);

    /// <summary>
    /// Eq. 18, arranged not to cancel at small means, and by its series 2 + 6/μ + 24/μ² + … at large ones.
    /// </summary>
    public static double GammaVariance(double mean)
    {
        if (mean >= AsymptoticFrom)
        {
            return AsymptoticVariance(mean);
        }

        double e = Math.Exp(-mean);
        double square = mean * mean;
        double cubic = square * mean * (EiSeries(mean) + 4);
        double bracket = cubic - Elementary.Expm1(-mean) + (2 * mean * (1 + e)) - (square * (2 + e));
        return (e * bracket) - square - mean;
    }

    // Pearson's term has the variance 2 + κ₄/V². Gaussian noise adds to V, and leaves the fourth cumulant at μ.
    private static double ModifiedPearson(double y, double mean, double extra)
    {
        double variance = mean + extra;
        return Standardised(Of(Chi2Method.Pearson, y, mean, extra: extra), 1, 2 + (mean / variance / variance));
    }

    private static double AsymptoticVariance(double mean)
    {
        double sum = 0;
        double term = 2;
        for (int k = 3; term > 1e-13; k++)
        {
            sum += term;
            term *= k / mean;
        }

        return sum;
    }

    // Ei(μ) − γ − ln μ
    private static double EiSeries(double mean)
    {
        double sum = 0;
        double term = mean;
        for (int k = 0; term > 1e-16 * sum; k++)
        {
            sum += term;
            term *= mean * Ratios[k];
        }

        return sum;
    }

    private static double Standardised(double term, double mean, double variance) =>
        ((term - mean) * Math.Sqrt(2 / variance)) + 1;
}
