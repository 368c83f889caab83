using PoissonStats.Fitting.Optimization;
using PoissonStats.Likelihoods;
using PoissonStats.Numerics;

namespace PoissonStats.Detection.Lines;

/// <summary>The improvement that lines bring, and the counts that they add or take away.</summary>
internal readonly record struct LineFit(double DeltaC, double NetCounts);

/// <summary>Fits lines and continuum together as μ = (μ₀ + Σ aₗtₗ) exp(Xβ), to one spectrum after another.</summary>
/// <remarks>One instance serves one thread.</remarks>
internal sealed class LineFitter(double[] model, double[] variances, double[][] x, LineDirection direction)
{
    private readonly LogLinearFit baseline = new(model, x);

    // Each bin's residual over its variance.
    private readonly double[] pulls = new double[model.Length];
    private FittedContinuum? continuum;

    public double[] Continuum => baseline.Means;

    public LineDirection Direction => direction;

    /// <summary>Takes a spectrum, and returns whether its continuum could be fitted.</summary>
    public bool Load(CountData data)
    {
        CountLikelihood likelihood = CountLikelihood.Of(data);
        bool converged = baseline.Fit(likelihood);
        continuum = new FittedContinuum(likelihood, Continuum, x);
        for (int i = 0; i < pulls.Length; i++)
        {
            pulls[i] = variances[i] > 0 ? (likelihood.Net(i) - Continuum[i]) / variances[i] : 0;
        }

        return converged;
    }

    /// <summary>A quick signed root of a line's ΔC, from its score, as if that were one Poisson count.</summary>
    public double Screen(in ScanLine line)
    {
        double score = 0;
        ReadOnlySpan<int> bins = line.Shape.Bins;
        ReadOnlySpan<double> shares = line.Shape.Shares;
        for (int j = 0; j < bins.Length; j++)
        {
            score += shares[j] * pulls[bins[j]];
        }

        double z = score / line.Norm;
        if (continuum!.Likelihood.HasBackground)
        {
            return z;
        }

        double n = line.EffectiveCounts;
        double y = Math.Max(0, n + (z * Math.Sqrt(n)));
        return Math.Sign(z) * Math.Sqrt(Deviance.Term(y, n));
    }

    /// <summary>
    /// Fits a step's lines. Unless exact, the bins that they do not reach enter to second order in β.
    /// </summary>
    public LineFit Fit(ScanStep step, bool exact = false)
    {
        int[] bins = exact ? [.. Enumerable.Range(0, model.Length)] : step.Bins.ToArray();
        double[][] lines = [.. step.Lines.Select(line => Spread(line.Shape, bins))];
        return new LineProblem(continuum!, bins, lines, direction).Solve();
    }

    private static double[] Spread(LineShape shape, int[] bins)
    {
        if (shape.Bins.Count == bins.Length)
        {
            return shape.Shares.ToArray();
        }

        double[] shares = new double[bins.Length];
        for (int j = 0; j < shape.Bins.Count; j++)
        {
            shares[Array.BinarySearch(bins, shape.Bins[j])] = shape.Shares[j];
        }

        return shares;
    }
}
