using System.Runtime.CompilerServices;
using PoissonStats.Data.Binning;
using PoissonStats.Likelihoods;
using PoissonStats.Models;
using PoissonStats.Models.Expressions;
using PoissonStats.Numerics;

namespace PoissonStats.Fitting;

/// <summary>One dataset as a fit sees it: its values, its statistic, and the map from the model to its bins.</summary>
/// <param name="Data">The data, with a background only under W and errors only under χ².</param>
/// <param name="Folding">
/// The map from the model to the bins, or to the channels where <paramref name="Regroup"/> is given.
/// </param>
/// <param name="Regroup">
/// Groups to sum after folding, so that simulated draws with their own grouping share one matrix.
/// </param>
internal sealed record FitTarget(CountData Data, Folding Folding, int[]? Regroup = null)
{
    /// <summary>Background counts in the source region that are taken as exact.</summary>
    public double[]? KnownBackground { get; init; }

    public FitStatistic Statistic =>
        Data.Error is not null ? FitStatistic.Chi2
        : Data.BackgroundCounts is not null ? FitStatistic.WStat
        : FitStatistic.CStat;

    public double NetCounts => Data.TotalCounts - Spans.Dot(Data.BackgroundCounts, Data.BackgroundScale);

    public static AxisRange Axis(IEnumerable<FitTarget> targets) =>
        targets.Select(target => target.Folding.Axis).Aggregate((a, b) => a.Union(b));

    public double[][] Fold(
        ModelExpression model,
        double[] values,
        int[] columns,
        ReadOnlySpan<(int, int, double)> chain
    )
    {
        double[][] folded = Folding.Fold(model, values, columns, chain);
        return Regroup is null ? folded : Array.ConvertAll(folded, column => Grouping.Sum(column, Regroup));
    }

    /// <summary>
    /// The statistic at the model μ, with half its slope and half its curvature in each bin's μ: the expected one, or
    /// else the true one.
    /// </summary>
    public (double Statistic, double[] Slopes, double[] Curvatures) At(double[] model, bool expected = true)
    {
        double[] slopes = new double[model.Length],
            curvatures = new double[model.Length];
        return (
            Data.Error is null
                ? Poisson(model, expected, slopes, curvatures)
                : Gaussian(model, Data.Error, slopes, curvatures),
            slopes,
            curvatures
        );
    }

    private double Gaussian(double[] model, double[] error, double[] slopes, double[] curvatures)
    {
        double sum = 0;
        for (int i = 0; i < model.Length; i++)
        {
            curvatures[i] = 1 / (error[i] * error[i]);
            slopes[i] = curvatures[i] * (model[i] - Data.Counts[i]);
            sum += slopes[i] * (model[i] - Data.Counts[i]);
        }

        return sum;
    }

    [MethodImpl(Jit.Kernel)]
    private double Poisson(double[] model, bool expected, double[] slopes, double[] curvatures)
    {
        (double[] counts, double[]? measured, double[]? scales, double[]? known) = (
            Data.Counts,
            Data.BackgroundCounts,
            Data.BackgroundScale,
            KnownBackground
        );
        double[] totals = new double[model.Length],
            backgrounds = new double[measured?.Length ?? 0];
        for (int i = 0; i < model.Length; i++)
        {
            double y = counts[i],
                b = measured?[i] ?? 0,
                scale = scales?[i] ?? 0;
            double background = measured is null
                ? 0
                : backgrounds[i] = scale > 0 ? WStatistic.BackgroundMean(y, b, scale, model[i]) : b;
            double total = totals[i] = model[i] + (known?[i] ?? 0) + (scale * background),
                variance = total + (scale * scale * background);
            if (!(model[i] >= 0) || (total == 0 && y > 0))
            {
                return double.PositiveInfinity;
            }

            // The background is at its optimum, so its change with μ adds nothing to the slope; it does soften the
            // curvature.
            double ratio = total > 0 ? y / total : 0;
            slopes[i] = 1 - ratio;
            curvatures[i] =
                expected ? (variance > 1e-300 ? 1 / variance : 0)
                : y == 0 ? 0
                : ratio / total;
            if (!expected && background > 0)
            {
                curvatures[i] *= b == 0 ? 0 : b / (b + (scale * scale * background * background * curvatures[i]));
            }
        }

        return Deviance.Sum(counts, totals) + Deviance.Sum(measured, backgrounds);
    }
}
