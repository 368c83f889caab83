using PoissonStats.Numerics;

namespace PoissonStats.Simulation;

/// <summary>
/// The outcome of a simulation: the data's place among the draws, and the moments of the draws given the fit.
/// </summary>
internal sealed record SimulationOutcome(
    int Draws,
    int Failed,
    int AtLeast,
    int AtMost,
    double Expected,
    double Variance,
    double Skewness
)
{
    /// <summary>The share of residuals at least as large as the data's, the data's included.</summary>
    public double PValue => (AtLeast + 1.0) / (Draws + 1);

    public double LowerTail => (AtMost + 1.0) / (Draws + 1);

    /// <summary>The variance of the regression at the data's parameters, as a share of the statistic's.</summary>
    public double Extrapolation { get; init; }

    /// <summary>
    /// The binomial error, and that of the regression, which moves the data's residual through the density at it.
    /// </summary>
    public double Error
    {
        get
        {
            double binomialVariance = PValue * (1 - PValue) / (Draws + 1);
            double densitySquared = Math.Exp(-Math.Pow(Tails.NormalQuantile(PValue), 2)) / Math.Tau;
            return Math.Sqrt(binomialVariance + (densitySquared * Extrapolation));
        }
    }
}
