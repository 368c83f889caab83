using PoissonStats.Data;
using PoissonStats.Data.Binning;
using PoissonStats.Fitting.Optimization;
using PoissonStats.Fitting.Results;
using PoissonStats.Likelihoods;
using PoissonStats.Numerics;

namespace PoissonStats.Simulation;

/// <summary>
/// The simulation of data whose model is only a column of numbers: each draw is refitted as model × exp(Xβ).
/// </summary>
internal static class TablePlan
{
    public static SimulationPlan Of(CountData data, int freeParameters)
    {
        double[][] x = FitGradient.Of(data, freeParameters);
        double[] model = data.Model!,
            counts = data.Counts;
        double[]? background = data.BackgroundCounts,
            scale = data.BackgroundScale;
        bool keepsTotal = HasNormalisation(model, x);
        double statistic = CashTest.Statistic(data);
        GroupingRule? rule = null;
        if (
            data is
            {
                Fit: null,
                Channels:
                {
                    Model: not null,
                    Rule.Kind: GroupingKind.MinimumCounts or GroupingKind.MinimumBackgroundCounts
                } channels
            }
        )
        {
            (model, counts, background, scale, rule) = (
                channels.Model,
                channels.Counts,
                channels.BackgroundCounts,
                channels.BackgroundScale,
                channels.Rule
            );
            x = Legendre.Basis(model, x.Length);
        }

        double[]? pooled =
            background is null ? null
            : rule is null ? BackgroundPool.Pooled(data)
            : BackgroundPool.Pooled(background);
        double[] source = model;
        if (pooled is not null)
        {
            var truth = new LogLinearFit(model, x) { BackgroundScale = scale, BackgroundIsKnown = true };
            source = truth.Fit(counts, pooled)
                ? truth.Means
                : throw new CountDataException(
                    "NotConverged",
                    $"{data.Place()}: the model could not be refitted against the pooled background, "
                        + $"so there is no truth to simulate."
                );
        }

        return new SimulationPlan
        {
            Source = source,
            Background = pooled,
            BackgroundScale = scale,
            TotalCounts = keepsTotal ? data.TotalCounts : null,
            TotalBackgroundCounts = background?.Sum() ?? 0,
            Statistic = statistic,
            Parameters = new double[x.Length],
            NewFitter = () => new Fitter(model, x, scale, rule),
        };
    }

    /// <summary>A normalisation was fitted if the columns of X can make up a constant.</summary>
    public static bool HasNormalisation(double[] model, double[][] x)
    {
        double[] projection = [.. x.Select(column => Spans.Dot(model, column))];
        new Cholesky(Spans.Gram(model, x), x.Length).Whiten(projection);
        return Spans.Dot(projection, projection) > (1 - 1e-6) * model.Sum();
    }

    private sealed class Fitter(double[] model, double[][] x, double[]? scale, GroupingRule? rule) : IDrawFitter
    {
        private readonly LogLinearFit ungrouped = new(model, x) { BackgroundScale = scale };

        public bool Fit(
            ReadOnlySpan<double> counts,
            ReadOnlySpan<double> background,
            Span<double> parameters,
            out double statistic
        )
        {
            LogLinearFit fit = ungrouped;
            if (rule is not null)
            {
                int[] starts = Grouping.Starts(rule, counts, background);
                fit = new(Grouping.Sum(model, starts), [.. x.Select(column => Average(column, starts))])
                {
                    BackgroundScale = scale is null ? null : Average(scale, starts),
                };
                counts = Grouping.Sum(counts, starts);
                background = scale is null ? default : Grouping.Sum(background, starts);
            }

            bool converged = fit.Fit(counts, background);
            fit.Coefficients.CopyTo(parameters);
            statistic = fit.Statistic;
            return converged;
        }

        // Each group's mean of the values, weighted by the model.
        private double[] Average(double[] values, int[] starts)
        {
            double[] means = Grouping.Sum(model, starts);
            for (int g = 0; g < means.Length; g++)
            {
                means[g] =
                    means[g] > 0
                        ? Spans.Dot(model.AsSpan(starts[g]..starts[g + 1]), values.AsSpan(starts[g])) / means[g]
                        : values[starts[g]];
            }

            return means;
        }
    }
}
