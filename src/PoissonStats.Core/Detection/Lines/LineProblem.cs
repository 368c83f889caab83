using PoissonStats.Numerics;

namespace PoissonStats.Detection.Lines;

/// <summary>
/// The fit of k line strengths, followed by the continuum's β. Its statistic is −ΔC: exact in the given bins, and to
/// second order in the others.
/// </summary>
internal sealed class LineProblem : NewtonDescent
{
    private readonly FittedContinuum continuum;
    private readonly int[] bins;
    private readonly double[][] lines;
    private readonly double[][] x;
    private readonly double[] least;
    private readonly double most;
    private readonly double[] outsideScore;
    private readonly double[] outsideCurvature;
    private readonly double[] row;
    private double trialNet;
    private double net;

    public LineProblem(FittedContinuum continuum, int[] bins, double[][] lines, LineDirection direction)
        : base(lines.Length + continuum.X.Length, tolerance: 1e-4, shortestStep: 1e-4)
    {
        this.continuum = continuum;
        this.bins = bins;
        this.lines = lines;
        x = continuum.X;
        row = new double[Point.Length];
        least = Array.ConvertAll(lines, line => direction == LineDirection.Emission ? 0 : DeepestDip(line));
        most = direction == LineDirection.Absorption ? 0 : double.PositiveInfinity;
        outsideScore = [.. continuum.TotalScore];
        outsideCurvature = [.. continuum.TotalCurvature];
        foreach (int i in bins)
        {
            for (int a = 0; a < x.Length; a++)
            {
                outsideScore[a] -= continuum.Scores[i] * x[a][i];
                for (int b = 0; b <= a; b++)
                {
                    outsideCurvature[(a * x.Length) + b] -= continuum.Curvatures[i] * x[a][i] * x[b][i];
                }
            }
        }
    }

    public LineFit Solve()
    {
        Minimize();
        return new(Math.Max(0, -Statistic), net);
    }

    protected override double Clamp(int parameter, double value) =>
        parameter < lines.Length ? Math.Clamp(value, least[parameter], most) : value;

    // Evaluate has left the score and the curvature. A zero on the diagonal holds a strength that presses on its limit.
    protected override void Linearize()
    {
        net = trialNet;
        for (int l = 0; l < lines.Length; l++)
        {
            bool pressesDown = Point[l] <= least[l] && Score[l] <= 0;
            bool pressesUp = Point[l] >= most && Score[l] >= 0;
            if (pressesDown || pressesUp)
            {
                Curvature[(l * row.Length) + l] = 0;
            }
        }
    }

    protected override double Evaluate(double[] parameters)
    {
        Array.Clear(Score);
        Array.Clear(Curvature);
        trialNet = 0;
        double improvement = 0;
        for (int j = 0; j < bins.Length; j++)
        {
            double mean = MeanOf(j, parameters);
            if (!(mean >= 0))
            {
                return double.PositiveInfinity;
            }

            improvement += AddBin(bins[j], mean);
        }

        return -(improvement + AddOutside(parameters.AsSpan(lines.Length)));
    }

    // A line can take away no more than the continuum holds.
    private double DeepestDip(double[] line)
    {
        double deepest = double.NegativeInfinity;
        for (int j = 0; j < bins.Length; j++)
        {
            if (line[j] > 0)
            {
                deepest = Math.Max(deepest, -(1 - 1e-9) * continuum.Means[bins[j]] / line[j]);
            }
        }

        return deepest;
    }

    // Returns the mean of the j-th bin, and leaves its derivatives in the row.
    private double MeanOf(int j, double[] parameters)
    {
        int i = bins[j];
        int k = lines.Length;
        double exponent = 0;
        for (int a = 0; a < x.Length; a++)
        {
            exponent += parameters[k + a] * x[a][i];
        }

        double factor = Math.Exp(exponent);
        double added = 0;
        for (int l = 0; l < k; l++)
        {
            row[l] = factor * lines[l][j];
            added += parameters[l] * row[l];
        }

        trialNet += added;
        double mean = (continuum.Means[i] * factor) + added;
        for (int a = 0; a < x.Length; a++)
        {
            row[k + a] = mean * x[a][i];
        }

        return mean;
    }

    // Returns the bin's part of ΔC. Its true curvature is 0 without counts, so a share of the expected one is the
    // floor.
    private double AddBin(int i, double mean)
    {
        (double term, double slope, double variance) = continuum.Likelihood.InBin(i, mean);
        double floor = 0.3 / Math.Max(variance, continuum.Means[i]);
        double curvature = variance > 0 ? Math.Max((1 - slope) / variance, floor) : 0;
        for (int p = 0; p < row.Length; p++)
        {
            Score[p] -= slope * row[p];
            for (int q = 0; q <= p; q++)
            {
                Curvature[(p * row.Length) + q] += curvature * row[p] * row[q];
            }
        }

        return continuum.Terms[i] - term;
    }

    private double AddOutside(ReadOnlySpan<double> beta)
    {
        int k = lines.Length;
        double improvement = 0;
        for (int a = 0; a < x.Length; a++)
        {
            double pull = 0;
            for (int b = 0; b < x.Length; b++)
            {
                double element = outsideCurvature[(Math.Max(a, b) * x.Length) + Math.Min(a, b)];
                pull += element * beta[b];
                Curvature[((k + a) * row.Length) + k + b] += element;
            }

            Score[k + a] += outsideScore[a] - pull;
            improvement += beta[a] * ((2 * outsideScore[a]) - pull);
        }

        return improvement;
    }
}
