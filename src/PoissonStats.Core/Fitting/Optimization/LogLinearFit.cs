using PoissonStats.Likelihoods;
using PoissonStats.Numerics;

namespace PoissonStats.Fitting.Optimization;

/// <summary>
/// Fits μ = model × exp(Xβ), with β as its point. One instance serves one thread and any number of fits.
/// </summary>
internal sealed class LogLinearFit(double[] model, double[][] x)
    : NewtonDescent(x.Length, tolerance: 1e-9, shortestStep: 1e-9)
{
    // Rounding in the statistic can hide a gain this small.
    private const double Rounding = 1e-5;

    private readonly double[] scores = new double[model.Length];
    private readonly double[] curvatures = new double[model.Length];
    private Likelihood? likelihood;

    /// <summary>The fitted μ.</summary>
    public double[] Means { get; } = new double[model.Length];

    /// <summary>Fits from β = 0, and returns whether the statistic reached its minimum.</summary>
    public bool Fit(Likelihood data)
    {
        likelihood = data;
        return Minimize() < Rounding;
    }

    protected override double Evaluate(double[] parameters)
    {
        Array.Clear(Means);
        for (int a = 0; a < x.Length; a++)
        {
            Spans.AddScaled(Means, parameters[a], x[a]);
        }

        for (int i = 0; i < Means.Length; i++)
        {
            Means[i] = Means[i] == 0 ? model[i] : model[i] * Math.Exp(Means[i]);
        }

        // A deviance is never negative, unless a mean has overflowed.
        double statistic = likelihood!.EvaluateInLog(Means, scores, curvatures);
        return statistic > -Rounding ? statistic : double.PositiveInfinity;
    }

    protected override void Linearize()
    {
        for (int a = 0; a < x.Length; a++)
        {
            Score[a] = Spans.Dot(scores, x[a]);
        }

        Spans.Gram(curvatures, x).CopyTo(Curvature, 0);
    }
}
