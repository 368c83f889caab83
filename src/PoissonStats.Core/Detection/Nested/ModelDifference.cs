using PoissonStats.Common;
using PoissonStats.Likelihoods;

namespace PoissonStats.Detection.Nested;

/// <summary>The difference t of two models of the same data, weighed by the variance V of each bin.</summary>
internal sealed class ModelDifference
{
    // The limits below which simulated false alarms leave their stated rate; docs/lines.md has the measurements.
    private const double LeastCounts = 10;
    private const double LeastBackgroundCounts = 8;
    private const double Noticeable = 0.2;

    private readonly bool poisson;

    // Σt²/V, its part in bins with a sparse background that matters, Σt⁴/V³ and Σ(tμ/V)².
    private readonly double information,
        sparseInformation,
        fourth,
        scattered;

    public ModelDifference(IReadOnlyList<CountData> small, IReadOnlyList<CountData> large, bool poisson)
    {
        this.poisson = poisson;
        double largest = small.Zip(large, (a, b) => a.Model!.Zip(b.Model!, (u, v) => Math.Abs(v - u)).Max()).Max();
        foreach ((CountData data, CountData other) in small.Zip(large))
        {
            Likelihood likelihood = poisson ? CountLikelihood.Of(data) : new Chi2Likelihood(data);
            double[] variance = likelihood.Variance(data.Model!);
            double[]? background = likelihood.Statistic == FitStatistic.WStat ? BackgroundPool.Pooled(data) : null;
            foreach (int i in Enumerable.Range(0, data.Bins).Where(i => variance[i] > 0))
            {
                double mean = data.Model![i],
                    t = other.Model![i] - mean,
                    term = t * t / variance[i];
                information += term;
                sparseInformation +=
                    background?[i] < LeastBackgroundCounts && mean < (1 - Noticeable) * variance[i] ? term : 0;
                fourth += term * term / variance[i];
                scattered += Math.Pow(t * mean / variance[i], 2);
                LineCounts += Math.Abs(t) >= largest / 2 ? data.Counts[i] : 0;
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
            yield return Advice.After(
                $"χ² may not hold here: the effective count where the models differ is {Math.Floor(10 * counts) / 10}, "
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
}
