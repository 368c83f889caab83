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
        double[] observed = [CountLikelihood.Of(data).Value(data.Model!), .. new double[x.Length]];
        bool keepsTotals = HasNormalisation(data.Model!, x);

        // Groups that were chosen from the counts are drawn by channel, and chosen again.
        GroupingRule? rule = data is { Fit: null, Channels.Model: not null } ? data.CountingRule() : null;
        CountData drawn = rule is null ? data : data.OnChannels();
        double[] model = drawn.Model!;
        double[][] basis = rule is null ? x : Legendre.Basis(model, x.Length);
        return new(Truth(drawn, basis, keepsTotals), observed, () => new Fitter(model, basis, rule));
    }

    /// <summary>The truth for draws of the bins as they are.</summary>
    public static SimulationTruth Truth(CountData data, double[][] x, bool keepsTotals)
    {
        CountLikelihood likelihood = CountLikelihood.Of(data);
        if (!likelihood.HasBackground)
        {
            return new(likelihood, data.Model!, keepsTotals);
        }

        var unbiased = new LogLinearFit(data.Model!, x);
        if (!unbiased.Fit(likelihood.ForTruth()))
        {
            throw new CountDataException(
                "NotConverged",
                $"{data.Place()}: the model could not be refitted against the background, "
                    + $"so there is no truth to simulate."
            );
        }

        return new(likelihood, unbiased.Means, keepsTotals);
    }

    /// <summary>A normalisation was fitted if the columns of X can make up a constant.</summary>
    public static bool HasNormalisation(double[] model, double[][] x)
    {
        double[] projection = Array.ConvertAll(x, column => Spans.Dot(model, column));
        new Cholesky(Spans.Gram(model, x), x.Length).Whiten(projection);
        return Spans.Dot(projection, projection) > (1 - 1e-6) * model.Sum();
    }

    private sealed class Fitter(double[] model, double[][] x, GroupingRule? rule) : IDrawFitter
    {
        private readonly LogLinearFit ungrouped = new(model, x);

        public double[]? Fit(CountData draw)
        {
            LogLinearFit fit = ungrouped;
            if (rule is not null)
            {
                int[] starts = Grouping.Starts(rule, draw.Counts, draw.BackgroundCounts);
                fit = new(Grouping.Sum(model, starts), Array.ConvertAll(x, column => Average(column, starts)));
                draw = draw.Summed(starts);
            }

            return fit.Fit(CountLikelihood.Of(draw)) ? [fit.Statistic, .. fit.Point] : null;
        }

        // Each group's mean of the values, weighted by the model.
        private double[] Average(double[] values, int[] starts)
        {
            double[] means = Grouping.Sum(model, starts);
            for (int g = 0; g < means.Length; g++)
            {
                double weighted = Spans.Dot(model.AsSpan(starts[g]..starts[g + 1]), values.AsSpan(starts[g]));
                means[g] = means[g] > 0 ? weighted / means[g] : values[starts[g]];
            }

            return means;
        }
    }
}
