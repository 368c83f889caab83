using PoissonStats.Fitting.Optimization;
using PoissonStats.Likelihoods;
using PoissonStats.Numerics;

namespace PoissonStats.Detection.Lines;

/// <summary>The improvement that lines bring, and the counts that they add or take away.</summary>
internal readonly record struct LineFit(double DeltaC, double NetCounts);

/// <summary>
/// Fits lines and continuum together as μ = (μ₀ + Σ aₗtₗ) exp(Xβ), by Newton's method within the limits of each aₗ.
/// The bins that no line reaches enter by their quadratic form in β, so that a step costs only the line's width.
/// One instance serves one thread.
/// </summary>
internal sealed class LineFitter(
    double[] model,
    double[] variances,
    double[][] x,
    double[]? scale,
    LineDirection direction
)
{
    private const double Tolerance = 1e-4;

    private readonly LogLinearFit baseline = new(model, x) { BackgroundScale = scale };
    private readonly double[] terms = new double[model.Length],
        slopes = new double[model.Length],
        curvatures = new double[model.Length];

    // Each bin's residual over its variance.
    private readonly double[] pulls = new double[model.Length];
    private double[] counts = [],
        background = [],
        totalSlope = [],
        totalCurvature = [];

    /// <summary>The continuum fitted alone.</summary>
    public double[] Continuum => baseline.Means;

    public LineDirection Direction => direction;

    private double[][] Gradient => x;

    /// <summary>Fits the continuum of a new dataset, and returns whether that converged.</summary>
    public bool Load(double[] newCounts, double[] newBackground)
    {
        (counts, background) = (newCounts, newBackground);
        bool converged = baseline.Fit(counts, background);
        for (int i = 0; i < counts.Length; i++)
        {
            double mean = Continuum[i];
            var (term, slope, _, variance) = Bin(i, mean);
            (terms[i], slopes[i], curvatures[i]) = (term, slope * mean, mean > 0 ? mean * mean / variance : 0);
            pulls[i] =
                variances[i] > 0
                    ? (counts[i] - mean - (scale is null ? 0 : scale[i] * background[i])) / variances[i]
                    : 0;
        }

        totalSlope = [.. x.Select(column => Spans.Dot(slopes, column))];
        totalCurvature = Spans.Gram(curvatures, x);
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

        double n = line.EffectiveCounts,
            z = score / line.Norm;
        return scale is not null ? z : Math.Sign(z) * Math.Sqrt(Deviance.Term(Math.Max(0, n + (z * Math.Sqrt(n))), n));
    }

    /// <summary>
    /// Fits the step's lines; where <paramref name="exact"/>, every bin enters with its own statistic.
    /// </summary>
    public LineFit Fit(ScanStep step, bool exact = false)
    {
        int[] bins = exact ? [.. Enumerable.Range(0, counts.Length)] : step.Bins.ToArray();
        var problem = new Problem(this, bins, [.. step.Lines.Select(line => Spread(line.Shape, bins))]);
        return problem.Solve();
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

    // A bin's statistic, −½ its slope in μ, its observed over its expected counts, and the variance of its net counts.
    private (double Term, double Slope, double Ratio, double Variance) Bin(int i, double mean)
    {
        double y = counts[i],
            alpha = scale?[i] ?? 0;
        double level = scale is null ? 0 : WStatistic.BackgroundMean(y, background[i], alpha, mean),
            total = mean + (alpha * level);
        double ratio = y > 0 ? y / total : 0;
        return (
            Deviance.Term(y, total) + (scale is null ? 0 : Deviance.Term(background[i], level)),
            ratio - 1,
            ratio,
            total + (alpha * alpha * level)
        );
    }

    // The parameters are the k strengths followed by the m coefficients β.
    private sealed class Problem
    {
        private readonly LineFitter owner;
        private readonly int[] bins;
        private readonly double[][] lines,
            x;
        private readonly int k,
            size;
        private readonly double[] least,
            outsideSlope,
            outsideCurvature,
            gradient,
            hessian,
            row;
        private double net;

        public Problem(LineFitter owner, int[] bins, double[][] lines)
        {
            (this.owner, this.bins, this.lines, x) = (owner, bins, lines, owner.Gradient);
            (k, size) = (lines.Length, lines.Length + x.Length);
            (gradient, hessian, row) = (new double[size], new double[size * size], new double[size]);
            (outsideSlope, outsideCurvature) = ([.. owner.totalSlope], [.. owner.totalCurvature]);
            least = new double[k];
            Array.Fill(least, owner.Direction == LineDirection.Emission ? 0 : double.NegativeInfinity);
            for (int j = 0; j < bins.Length; j++)
            {
                int i = bins[j];
                for (int l = 0; l < k; l++)
                {
                    // A line can take away no more than the continuum holds.
                    least[l] =
                        lines[l][j] > 0 ? Math.Max(least[l], -(1 - 1e-9) * owner.Continuum[i] / lines[l][j]) : least[l];
                }

                for (int a = 0; a < x.Length; a++)
                {
                    outsideSlope[a] -= owner.slopes[i] * x[a][i];
                    for (int b = 0; b <= a; b++)
                    {
                        outsideCurvature[(a * x.Length) + b] -= owner.curvatures[i] * x[a][i] * x[b][i];
                    }
                }
            }
        }

        public LineFit Solve()
        {
            double most = owner.Direction == LineDirection.Absorption ? 0 : double.PositiveInfinity;
            double[] at = new double[size],
                trial = new double[size],
                step = new double[size];
            var best = new LineFit(Improvement(at), 0);
            for (int iteration = 0; iteration < 200; iteration++)
            {
                for (int l = 0; l < k; l++)
                {
                    // A zero on the diagonal holds a strength that presses against its limit.
                    hessian[(l * size) + l] *=
                        (at[l] <= least[l] && gradient[l] <= 0) || (at[l] >= most && gradient[l] >= 0) ? 0 : 1;
                }

                gradient.CopyTo(step, 0);
                new Cholesky(hessian, size).Solve(step);
                double improvement = best.DeltaC;
                bool promising = Spans.Dot(gradient, step) > Tolerance;
                for (double length = 1; promising && length > 1e-4 && !(improvement > best.DeltaC); length /= 2)
                {
                    for (int p = 0; p < size; p++)
                    {
                        trial[p] =
                            p < k ? Math.Clamp(at[p] + (length * step[p]), least[p], most) : at[p] + (length * step[p]);
                    }

                    improvement = Improvement(trial);
                }

                if (!(improvement > best.DeltaC))
                {
                    break;
                }

                (best, at, trial) = (new(improvement, net), trial, at);
            }

            return best with
            {
                DeltaC = Math.Max(0, best.DeltaC),
            };
        }

        // Returns ΔC, and leaves half its gradient and (a safe stand-in for) half its negative Hessian.
        private double Improvement(double[] at)
        {
            Array.Clear(gradient);
            Array.Clear(hessian);
            double sum = net = 0;
            for (int j = 0; j < bins.Length; j++)
            {
                int i = bins[j];
                double exponent = 0,
                    added = 0,
                    continuum = owner.Continuum[i];
                for (int a = 0; a < x.Length; a++)
                {
                    exponent += at[k + a] * x[a][i];
                }

                double factor = Math.Exp(exponent);
                for (int l = 0; l < k; l++)
                {
                    added += at[l] * (row[l] = factor * lines[l][j]);
                }

                double mean = (continuum * factor) + added;
                if (!(mean >= 0))
                {
                    return double.NegativeInfinity;
                }

                var (term, slope, ratio, variance) = owner.Bin(i, mean);
                double curvature = variance > 0 ? Math.Max(ratio / variance, 0.3 / Math.Max(variance, continuum)) : 0;
                sum += owner.terms[i] - term;
                net += added;
                for (int p = 0; p < size; p++)
                {
                    row[p] = p < k ? row[p] : mean * x[p - k][i];
                    gradient[p] += slope * row[p];
                    for (int q = 0; q <= p; q++)
                    {
                        hessian[(p * size) + q] += curvature * row[p] * row[q];
                    }
                }
            }

            for (int a = 0; a < x.Length; a++)
            {
                double pull = 0;
                for (int b = 0; b < x.Length; b++)
                {
                    double element = outsideCurvature[(Math.Max(a, b) * x.Length) + Math.Min(a, b)];
                    pull += element * at[k + b];
                    hessian[((k + a) * size) + k + b] += element;
                }

                gradient[k + a] += outsideSlope[a] - pull;
                sum += at[k + a] * ((2 * outsideSlope[a]) - pull);
            }

            return sum;
        }
    }
}
