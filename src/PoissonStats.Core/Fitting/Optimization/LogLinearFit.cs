using PoissonStats.Likelihoods;
using PoissonStats.Numerics;

namespace PoissonStats.Fitting.Optimization;

/// <summary>
/// Fits μ = model × exp(Xβ) to counts by Newton's method, halving any step that does not lower the statistic.
/// One instance serves one thread and any number of fits.
/// </summary>
internal sealed class LogLinearFit(double[] model, double[][] x)
{
    private const int MaxSteps = 200;
    private const double Tolerance = 1e-9;

    private readonly double[] score = new double[model.Length];
    private readonly double[] curvature = new double[model.Length];

    /// <summary>The background scale α of each bin, where there is a background.</summary>
    public double[]? BackgroundScale { get; init; }

    /// <summary>
    /// Whether the background passed to <see cref="Fit"/> is a known mean (fit by C) instead of counts (fit by W).
    /// </summary>
    public bool BackgroundIsKnown { get; init; }

    /// <summary>The fitted μ.</summary>
    public double[] Means { get; } = new double[model.Length];

    /// <summary>The fitted β.</summary>
    public double[] Coefficients { get; } = new double[x.Length];

    public double Statistic { get; private set; }

    /// <summary>Fits from β = 0, and returns whether the statistic reached its minimum.</summary>
    public bool Fit(ReadOnlySpan<double> counts, ReadOnlySpan<double> background = default)
    {
        int m = x.Length;
        double[] gradient = new double[m],
            step = new double[m];
        Array.Clear(Coefficients);
        model.CopyTo(Means, 0);
        Statistic = Evaluate(counts, background);
        for (int iteration = 0; iteration < MaxSteps && double.IsFinite(Statistic); iteration++)
        {
            for (int a = 0; a < m; a++)
            {
                step[a] = gradient[a] = Spans.Dot(score, x[a]);
            }

            new Cholesky(Spans.Gram(curvature, x), m).Solve(step);
            double promised = Spans.Dot(gradient, step);
            if (promised < Tolerance)
            {
                return true;
            }

            if (!Descend(step, counts, background))
            {
                // Rounding in the statistic hides a gain this small.
                return promised < 1e-5;
            }
        }

        return false;
    }

    private bool Descend(double[] step, ReadOnlySpan<double> counts, ReadOnlySpan<double> background)
    {
        double[] start = [.. Coefficients];
        for (double length = 1; length > 1e-9; length /= 2)
        {
            Array.Clear(Means);
            for (int a = 0; a < x.Length; a++)
            {
                Spans.AddScaled(Means, Coefficients[a] = start[a] + (length * step[a]), x[a]);
            }

            for (int i = 0; i < Means.Length; i++)
            {
                Means[i] = model[i] * Math.Exp(Means[i]);
            }

            double statistic = Evaluate(counts, background);
            if (statistic < Statistic && statistic >= 0)
            {
                Statistic = statistic;
                return true;
            }
        }

        return false;
    }

    // Returns the statistic, and leaves −½ its slope and ½ its curvature with respect to each ln μ.
    private double Evaluate(ReadOnlySpan<double> counts, ReadOnlySpan<double> background)
    {
        if (BackgroundScale is null)
        {
            counts.CopyTo(score);
            Spans.AddScaled(score, -1, Means);
            Means.CopyTo(curvature, 0);
            return Deviance.Sum(counts, Means);
        }

        double sum = 0;
        for (int i = 0; i < Means.Length; i++)
        {
            double y = counts[i],
                mean = Means[i],
                scale = BackgroundScale[i];
            double level = BackgroundIsKnown ? background[i] : WStatistic.BackgroundMean(y, background[i], scale, mean);
            double total = mean + (scale * level),
                variance = BackgroundIsKnown ? total : total + (scale * scale * level);
            sum += Deviance.Term(y, total) + Deviance.Term(background[i], level);
            score[i] = total > 0 ? mean * ((y / total) - 1) : 0;
            curvature[i] = variance > 0 ? mean * mean / variance : 0;
        }

        return sum;
    }
}
