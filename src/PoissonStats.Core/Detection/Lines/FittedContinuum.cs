using PoissonStats.Likelihoods;
using PoissonStats.Numerics;

namespace PoissonStats.Detection.Lines;

/// <summary>
/// A spectrum's statistic at its fitted continuum: bin by bin, and to second order in the continuum's β.
/// </summary>
internal sealed class FittedContinuum
{
    public FittedContinuum(CountLikelihood likelihood, double[] means, double[][] x)
    {
        Likelihood = likelihood;
        Means = means;
        X = x;
        Terms = new double[means.Length];
        Scores = new double[means.Length];
        Curvatures = new double[means.Length];
        for (int i = 0; i < means.Length; i++)
        {
            BinTerms bin = likelihood.InBin(i, means[i]);
            Terms[i] = bin.Statistic;
            Scores[i] = -bin.Slope * means[i];
            Curvatures[i] = means[i] > 0 ? means[i] * means[i] / bin.Variance : 0;
        }

        TotalScore = Array.ConvertAll(x, column => Spans.Dot(Scores, column));
        TotalCurvature = Spans.Gram(Curvatures, x);
    }

    public CountLikelihood Likelihood { get; }

    public double[] Means { get; }

    public double[][] X { get; }

    /// <summary>Each bin's term of the statistic.</summary>
    public double[] Terms { get; }

    /// <summary>−½ its slope in ln μ.</summary>
    public double[] Scores { get; }

    /// <summary>½ its expected curvature in ln μ.</summary>
    public double[] Curvatures { get; }

    public double[] TotalScore { get; }

    public double[] TotalCurvature { get; }
}
