using PoissonStats.Likelihoods;
using PoissonStats.Numerics;

namespace PoissonStats.Goodness.Combined;

/// <summary>
/// The likelihood ratio for tilting the cells' noise by η = Xβ: 2 max Σ(ηr − K(η)), where K is the cumulant function of
/// a cell's residual r. For plain counts that is the fit of μ·exp(Xβ), and for errors it is least squares. With a
/// background it has the skewness and the kurtosis of a difference of counts, and so the right far tail.
/// </summary>
internal sealed class TiltFit : NewtonDescent
{
    private readonly NetNoise noise;
    private readonly double[] residuals;
    private readonly double[][] x;
    private readonly double[] tilts;
    private readonly double[] variances;

    public TiltFit(NetNoise noise, double[] residuals, double[][] x)
        : base(x.Length, tolerance: 1e-5, shortestStep: 1e-30)
    {
        this.noise = noise;
        this.residuals = residuals;
        this.x = x;
        tilts = new double[residuals.Length];
        variances = new double[residuals.Length];
        Shifts = new double[residuals.Length];
        Minimize();
        Evaluate(Point);
    }

    /// <summary>Twice the gain in log-likelihood.</summary>
    public double Gain => -Statistic;

    /// <summary>K′(η): how far the fit moves each cell's mean.</summary>
    public double[] Shifts { get; }

    protected override double Evaluate(double[] parameters)
    {
        Array.Clear(tilts);
        for (int a = 0; a < x.Length; a++)
        {
            Spans.AddScaled(tilts, parameters[a], x[a]);
        }

        double sum = 0;
        for (int i = 0; i < tilts.Length; i++)
        {
            double eta = tilts[i];
            variances[i] = noise.Gaussian[i];
            Shifts[i] = variances[i] * eta;
            sum += ((Shifts[i] / 2) - residuals[i]) * eta;
            if (noise.Total[i] > 0)
            {
                sum += AddCounts(i, noise.Total[i], 1);
            }

            if (noise.Background[i] > 0)
            {
                double alpha = noise.Scale(i);
                sum += AddCounts(i, noise.Background[i] / alpha, -alpha);
            }
        }

        return double.IsFinite(sum) ? 2 * sum : double.PositiveInfinity;
    }

    protected override void Linearize()
    {
        double[] left = Columnwise.Difference(residuals, Shifts);
        for (int a = 0; a < x.Length; a++)
        {
            Score[a] = Spans.Dot(left, x[a]);
        }

        Spans.Gram(variances, x).CopyTo(Curvature, 0);
    }

    // Poisson counts of mean m, each of which adds c to the cell, have K = m(e^cη − 1 − cη).
    private double AddCounts(int cell, double mean, double size)
    {
        double z = size * tilts[cell];
        double beyond = Math.Abs(z) < 1e-3 ? z * z * (0.5 + (z * (1.0 / 6 + (z / 24)))) : Math.Exp(z) - 1 - z;
        Shifts[cell] += mean * size * (z + beyond);
        variances[cell] += mean * size * size * Math.Max(1 + z + beyond, 1e-12);
        return mean * beyond;
    }
}
