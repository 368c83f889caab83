namespace PoissonStats;

/// <summary>One dataset as a fit sees it: its values, its statistic, and the map from the model to its bins.</summary>
/// <param name="Data">The data, with a background only under W and errors only under χ².</param>
/// <param name="Folding">The map from the model to the bins, or to the channels where <paramref name="Regroup"/> is given.</param>
/// <param name="Regroup">Groups to sum after folding, so that simulated draws with their own grouping share one matrix.</param>
internal sealed record FitTarget(CountData Data, Folding Folding, int[]? Regroup = null)
{
    /// <summary>Background counts in the source region that are taken as exact.</summary>
    public double[]? KnownBackground { get; init; }

    public FitStatistic Statistic => Data.Error is not null ? FitStatistic.Chi2 : Data.BackgroundCounts is not null ? FitStatistic.WStat : FitStatistic.CStat;

    public double NetCounts => Data.TotalCounts - (Data.BackgroundCounts?.Zip(Data.BackgroundScale!, (b, scale) => b * scale).Sum() ?? 0);

    public static AxisRange Axis(IEnumerable<FitTarget> targets) => targets.Select(target => target.Folding.Axis).Aggregate((a, b) => a.Union(b));

    public double[][] Fold(ModelExpression model, double[] values, int[] columns, ReadOnlySpan<(int, int, double)> chain)
    {
        double[][] folded = Folding.Fold(model, values, columns, chain);
        return Regroup is null ? folded : Array.ConvertAll(folded, column => Grouping.Sum(column, Regroup));
    }

    /// <summary>A bin's term at the model μ, with half its slope and half its expected and its true curvature in μ.</summary>
    public (double Term, double Slope, double Expected, double Observed) At(int bin, double mean)
    {
        double y = Data.Counts[bin];
        if (Data.Error is not null)
        {
            double weight = 1 / (Data.Error[bin] * Data.Error[bin]);
            return (weight * (mean - y) * (mean - y), weight * (mean - y), weight, weight);
        }

        double b = Data.BackgroundCounts?[bin] ?? 0, scale = Data.BackgroundScale?[bin] ?? 0;
        double background = scale > 0 ? WStatistic.BackgroundMean(y, b, scale, mean) : b;
        double total = mean + (KnownBackground?[bin] ?? 0) + (scale * background), variance = total + (scale * scale * background);
        if (mean < 0 || (total == 0 && y > 0))
        {
            return (double.PositiveInfinity, 0, 0, 0);
        }

        // The background is at its optimum, so its change with μ adds nothing to the slope; it does soften the curvature.
        double ratio = y == 0 ? 0 : y / total, curvature = y == 0 ? 0 : ratio / total;
        if (background > 0)
        {
            curvature *= b == 0 ? 0 : b / (b + (scale * scale * background * background * curvature));
        }

        return (Deviance.Term(y, total) + Deviance.Term(b, background), 1 - ratio, variance > 1e-300 ? 1 / variance : 0, curvature);
    }
}
