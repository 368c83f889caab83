using PoissonStats.Likelihoods;
using PoissonStats.Numerics;

namespace PoissonStats.Simulation;

/// <summary>What to draw from.</summary>
/// <param name="Likelihood">The kind of data, with their background or errors.</param>
/// <param name="Source">The source's mean μ in each bin that is drawn.</param>
/// <param name="KeepsTotals">
/// Whether every draw has the observed totals, as it must where a normalisation was fitted.
/// </param>
internal sealed record SimulationTruth(Likelihood Likelihood, double[] Source, bool KeepsTotals = false)
{
    /// <summary>Draws measurements whose means scatter about the source's by the given fraction.</summary>
    public CountData Draw(RandomStream random, double scatter = 0)
    {
        // Log-normal factors of mean 1 and standard deviation `scatter` keep every mean positive.
        double sigma = Math.Sqrt(Math.Log(1 + (scatter * scatter)));
        double Scattered(double mean) => mean * Math.Exp(sigma * (random.NextNormal() - (sigma / 2)));

        return Likelihood.Draw(random, scatter > 0 ? Array.ConvertAll(Source, Scattered) : Source, KeepsTotals);
    }
}
