using PoissonStats.Likelihoods;
using PoissonStats.Numerics;

namespace PoissonStats.Goodness.Combined;

/// <summary>
/// What a fit leaves: the model's noise, and how much of each bin's residual the parameters have taken up.
/// </summary>
internal sealed class Residue
{
    public Residue(JudgedModel judged, CombinedOptions options)
    {
        Judged = judged;
        Options = options;
        Noise = judged.Noise(options.SystematicFraction);
        double[] weights = Columnwise.Inverse(Noise.Variance);
        Unit = judged.IsPositive ? judged.Model : Array.ConvertAll(Noise.Variance, Math.Sqrt);
        Information = Columnwise.Product(Columnwise.Square(Unit), weights);

        // A skewed misfit gains a little more than its square in likelihood, which the last factor allows for.
        double t = options.Tolerance;
        Tolerated = t * t * Spans.Dot(weights, judged.Model, judged.Model) * (1 + (t / 2));

        // One step of least squares, which moves the model only if it was fitted with other weights or other slopes.
        double[] residuals = Columnwise.Difference(Noise.Net, judged.Model);
        double[] step = Array.ConvertAll(judged.Slopes, slope => Spans.Dot(weights, slope, residuals));
        Cholesky factor = Factor(judged, weights, step);
        factor.Whiten(step);
        Directions = Whitened(judged.Slopes, factor);
        Model = [.. judged.Model];
        for (int a = 0; a < step.Length; a++)
        {
            Spans.AddScaled(Model, step[a], Directions[a]);
        }

        for (int i = 0; judged.Likelihood.IsPoisson && i < Model.Length; i++)
        {
            Model[i] = Math.Max(Model[i], judged.Model[i] / 4);
        }
    }

    public JudgedModel Judged { get; }

    public CombinedOptions Options { get; }

    public NetNoise Noise { get; }

    /// <summary>What a misfit is a fraction of: the model, or the error where the model is not positive.</summary>
    public double[] Unit { get; }

    /// <summary>
    /// μ²/V: what a misfit of 100% in each bin would add to χ². Without a background it is the counts.
    /// </summary>
    public double[] Information { get; }

    /// <summary>λ: what a misfit of the tolerated size would add.</summary>
    public double Tolerated { get; }

    /// <summary>The model at the optimum under this noise.</summary>
    public double[] Model { get; }

    /// <summary>The slopes, mixed so that each has an information of 1 and no two are correlated.</summary>
    private double[][] Directions { get; }

    /// <summary>h: the share of the variance of each sum of bins that the fit has taken up.</summary>
    public double[] Leverages(Func<double[], double[]> sum, double[] variances)
    {
        double[] taken = new double[variances.Length];
        foreach (double[] direction in Directions)
        {
            double[] sums = sum(direction);
            Columnwise.Multiply(sums, sums);
            Spans.AddScaled(taken, 1, sums);
        }

        return Columnwise.Ratio(taken, variances);
    }

    // Factors the information, and adds to the score that of the other datasets.
    private static Cholesky Factor(JudgedModel judged, double[] weights, double[] score)
    {
        double[] information = Spans.Gram(weights, judged.Slopes);
        if (judged.Outside is { } outside)
        {
            Spans.AddScaled(information, 1, Spans.Gram(Array.ConvertAll(score, _ => 1.0), outside.Slopes));
            Spans.AddScaled(score, 1, Array.ConvertAll(outside.Slopes, slope => Spans.Dot(slope, outside.Residuals)));
        }

        return new(information, score.Length);
    }

    private static double[][] Whitened(double[][] slopes, Cholesky factor)
    {
        double[][] whitened = Array.ConvertAll(slopes, slope => new double[slope.Length]);
        for (int a = 0; a < slopes.Length; a++)
        {
            double[] mix = new double[slopes.Length];
            mix[a] = 1;
            factor.Whiten(mix);
            for (int b = a; b < slopes.Length; b++)
            {
                Spans.AddScaled(whitened[b], mix[b], slopes[a]);
            }
        }

        return whitened;
    }
}
