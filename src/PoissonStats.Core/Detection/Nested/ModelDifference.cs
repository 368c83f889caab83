using PoissonStats.Common;
using PoissonStats.Likelihoods;

namespace PoissonStats.Detection.Nested;

/// <summary>The difference t of two models of the same data, weighed by the variance V of each bin.</summary>
internal sealed class ModelDifference
{
    // The limits below which simulated false alarms leave their stated rate; see docs/calibration.md.
    private const double LeastCounts = 10;
    private const double LeastBackgroundCounts = 8;
    private const double Noticeable = 0.2;

    private readonly bool poisson;

    // Σt²/V, its part in bins with a sparse background that matters, Σt⁴/V³ and Σ(tμ/V)².
    private readonly double information;
    private readonly double sparseInformation;
    private readonly double fourth;
    private readonly double scattered;

    public ModelDifference(IReadOnlyList<CountData> small, IReadOnlyList<CountData> large, FitStatistic statistic)
    {
        poisson = statistic != FitStatistic.Chi2;
        double largest = small.Zip(large, LargestDifference).Max();
        foreach ((CountData data, CountData other) in small.Zip(large))
        {
            Likelihood likelihood = poisson ? CountLikelihood.Of(data) : Likelihood.Of(FitStatistic.Chi2, data);
            double[] variance = likelihood.Variance(data.Model!);
            bool byW = likelihood is WLikelihood && statistic != FitStatistic.ShiftedPoisson;
            double[]? background = byW ? BackgroundPool.Pooled(data) : null;
            foreach (int i in Enumerable.Range(0, data.Bins).Where(i => variance[i] > 0))
            {
                double mean = data.Model![i];
                double t = other.Model![i] - mean;
                double term = t * t / variance[i];
                information += term;
                fourth += term * term / variance[i];
                scattered += Math.Pow(t * mean / variance[i], 2);
                bool backgroundMatters = mean < (1 - Noticeable) * variance[i];
                if (backgroundMatters && background?[i] < LeastBackgroundCounts)
                {
                    sparseInformation += term;
                }

                if (Math.Abs(t) >= largest / 2)
                {
                    LineCounts += data.Counts[i];
                }
            }
        }

        LineCounts = Math.Max(0, LineCounts);
    }

    /// <summary>The counts in the bins where t reaches half its peak.</summary>
    public double LineCounts { get; }

    /// <summary>The factor by which a systematic scatter f raises ΔC.</summary>
    public double Inflation(double f) => information > 0 ? 1 + (f * f * scattered / information) : 1;

    /// <summary>Where the counts are too few for ΔC to follow χ².</summary>
    public IEnumerable<string> Caveats()
    {
        // The mean of one Poisson count with the kurtosis of the score along t: μ for one bin, Nμ for N alike.
        double counts = information * information / fourth;
        if (poisson && counts < LeastCounts)
        {
            double roundedDown = Math.Floor(10 * counts) / 10;
            yield return Advice.After(
                $"χ² may not hold here: the effective count where the models differ is {roundedDown}, "
                    + $"under {LeastCounts}.",
                Remedy.CompareBySimulation
            );
        }

        if (sparseInformation > Noticeable * information)
        {
            yield return Advice.After(
                "With so few background counts per bin, χ² gives too many false alarms for W.",
                Remedy.SimulateOrGroupBackground
            );
        }
    }

    private static double LargestDifference(CountData a, CountData b) =>
        a.Model!.Zip(b.Model!, (u, v) => Math.Abs(v - u)).Max();
}
