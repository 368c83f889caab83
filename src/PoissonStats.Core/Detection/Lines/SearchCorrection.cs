using MathNet.Numerics;
using PoissonStats.Numerics;

namespace PoissonStats.Detection.Lines;

/// <summary>
/// The three ways from a peak's local p-value to the global one. Each gives the equivalent number of trials.
/// </summary>
internal static class SearchCorrection
{
    /// <summary>Rice's formula, P = 1 − (1 − p) exp(−sL e^(−ΔC/2) / 2π), as N = ln(1 − P) / ln(1 − p).</summary>
    public static Func<Probability, double> ByUpcrossings(double pathLength, LineDirection direction) =>
        local =>
        {
            int sides = direction == LineDirection.Both ? 2 : 1;
            double sigma = new Probability(local.Log + (sides == 2 ? 0 : Constants.Ln2)).Sigma;
            return 1 + (sides * pathLength / Constants.Pi2 * Math.Exp((-sigma * sigma / 2) - LogHazard(local)));
        };

    /// <summary>The share of simulated scans whose best peak is at least as unlikely, the data's included.</summary>
    public static Probability Simulated(List<Peak> best, Probability local) =>
        Probability.Of((Hits(best, local) + 1.0) / (best.Count + 1));

    public static int Hits(List<Peak> best, Probability local) =>
        best.Count(peak => peak.PValue.Log <= local.Log + 1e-6);

    /// <summary>N = ln(1 − P) / ln(1 − p), kept finite.</summary>
    public static double TrialsBetween(Probability local, Probability global) =>
        Math.Clamp(Math.Exp(LogHazard(global) - LogHazard(local)), 1, 1e300);

    // ln(−ln(1 − p))
    private static double LogHazard(Probability p) =>
        p.Log < -30 ? p.Log : Math.Log(-new Probability(Math.Min(p.Log, -1e-12)).Complement.Log);
}
