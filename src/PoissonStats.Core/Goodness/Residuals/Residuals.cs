using MathNet.Numerics.Statistics;
using PoissonStats.Data;
using PoissonStats.Goodness.Cash;
using PoissonStats.Goodness.Residuals;
using PoissonStats.Likelihoods;
using PoissonStats.Numerics;
using PoissonStats.Simulation;

namespace PoissonStats;

/// <summary>
/// Residuals that stay meaningful at low counts, and tests of their distribution (Bonamente 2023, section 4.3).
/// </summary>
public static class Residuals
{
    private const int LeastBins = 8;
    private const string Fitted = "These tests do not allow for the fitted parameters, so their p-values are too high.";

    // Apart from the streams of simulations, so that one seed for both does not tie the residuals to the counts.
    private const long Stream = -1;

    /// <summary>The residual of each bin, without those that have neither counts nor model.</summary>
    /// <exception cref="CountDataException">The data are neither Poisson counts nor values with errors.</exception>
    public static IEnumerable<BinResidual> Of(CountData data, long? seed = null)
    {
        double[] mean = BackgroundPool.TotalMean(data);
        double[]? error = TakesErrors(data) ? data.Error : null;
        if (error is null)
        {
            RequireCounts(data, mean);
        }

        // All bins are checked before the first is given.
        var estimate = CountLikelihood.Of(data) as PgLikelihood;
        ResidualCell?[] cells = [.. mean.Select((value, i) => Cell(data, i, value, error?[i], estimate))];
        return Each(data, mean, cells, poisson: error is null, seed ?? Seeds.FromData(data));
    }

    /// <summary>Tests whether the quantile residuals are standard normal and in random order.</summary>
    /// <exception cref="CountDataException">As for <see cref="Of"/>, or there are under 8 bins.</exception>
    public static ResidualSummary Measure(CountData data, long? seed = null)
    {
        double[] values = [.. Of(data, seed).Select(bin => bin.QuantileResidual)];
        if (values.Length < LeastBins)
        {
            throw new CountDataException(
                "TooFewBins",
                $"{data.Place()}: tests of the residuals need {LeastBins} bins or more, but got {values.Length}."
            );
        }

        var (mean, deviation) = values.MeanStandardDeviation();
        var (runs, runsPValue) = Normality.Runs(values);
        Array.Sort(values);
        var (ks, ksPValue) = Normality.KolmogorovSmirnov(values);
        var (ad, adPValue) = Normality.AndersonDarling(values);
        List<string> caveats = [.. CashCaveats.OfBins(data)];
        if (data.Fit is { FreeParameters: > 0 })
        {
            caveats.Add(Fitted);
        }

        return new(data.Name)
        {
            Bins = values.Length,
            Mean = mean,
            StandardDeviation = deviation,
            KSStatistic = ks,
            KSPValue = ksPValue,
            ADStatistic = ad,
            ADPValue = adPValue,
            Runs = runs,
            RunsPValue = runsPValue,
            Warning = CashCaveats.Join(data, caveats),
        };
    }

    /// <summary>
    /// The residuals behind a χ², which takes the error column wherever there is one, even for counts.
    /// </summary>
    internal static List<ResidualCell> ForChi2(CountData data, List<string> caveats)
    {
        bool whole = DataChecks.HasWholeCounts(data);
        bool replaced = false;
        double[] mean = BackgroundPool.TotalMean(data);
        var estimate = CountLikelihood.Of(data) as PgLikelihood;
        var cells = new List<ResidualCell>(data.Bins);
        for (int i = 0; i < data.Bins; i++)
        {
            // An error column of √counts is 0 in empty bins.
            bool missing = whole && data.Error?[i] == 0;
            if (Cell(data, i, mean[i], missing ? null : data.Error?[i], estimate) is { } cell)
            {
                cells.Add(cell);
                replaced |= missing;
            }
        }

        if (replaced)
        {
            caveats.Add("Where the error column is 0, χ² takes the square root of the model.");
        }
        else if (!whole && data.Error is null)
        {
            caveats.Add(
                "The data are not whole counts and have no error column, so χ² takes the square root of the model; "
                    + "for rates that is wrong."
            );
        }

        return cells;
    }

    /// <summary>Whether the error column, and not the Poisson distribution, says how the values scatter.</summary>
    internal static bool TakesErrors(CountData data) =>
        data.NeedsChi2() || (data.Error is not null && !DataChecks.HasWholeCounts(data));

    /// <summary>A background with errors can explain counts even where its estimate is 0.</summary>
    internal static void RequireCounts(CountData data, double[] mean)
    {
        if (CountLikelihood.Of(data) is PgLikelihood estimate)
        {
            estimate.RequireModel();
            return;
        }

        DataChecks.RequirePoisson(data with { Model = mean });
    }

    // The error of a background's estimate adds to the bin's own.
    private static ResidualCell? Cell(CountData data, int bin, double mean, double? error, PgLikelihood? estimate)
    {
        double noise = estimate?.BackgroundVariance(bin) ?? 0;
        double variance = ((error * error) ?? mean) + noise;
        return ResidualCell.Of(data, bin, mean, noise > 0 ? Math.Sqrt(variance) : error);
    }

    // The counts' quantile about the profiled total and the background's pull, added as their variances ask.
    private static (double Deviance, double Quantile) Profiled(PgLikelihood estimate, int bin, double uniform)
    {
        double source = estimate.Data.Model![bin];
        var (total, moved) = estimate.Profile(bin, source);
        BinTerms terms = estimate.InBin(bin, source);
        double ofCounts = total > 0 ? Math.Sqrt(total) * Quantile(estimate.Data.Counts[bin], total, uniform) : 0;
        double deviance = Math.Sign(estimate.Net(bin) - source) * Math.Sqrt(terms.Statistic);
        return (deviance, (ofCounts + moved) / Math.Sqrt(terms.Variance));
    }

    private static IEnumerable<BinResidual> Each(
        CountData data,
        double[] means,
        ResidualCell?[] cells,
        bool poisson,
        long seed
    )
    {
        var random = new RandomStream(seed, Stream);
        var estimate = CountLikelihood.Of(data) as PgLikelihood;
        for (int i = 0; i < cells.Length; i++)
        {
            if (cells[i] is { } cell)
            {
                double y = data.Counts[i];
                double mean = means[i];
                double z = cell.ZScore;
                var (deviance, quantile) = estimate switch
                {
                    _ when !poisson => (z, z),
                    not null => Profiled(estimate, i, random.NextDouble()),
                    _ => (Math.Sign(z) * Math.Sqrt(Deviance.Term(y, mean)), Quantile(y, mean, random.NextDouble())),
                };
                yield return new(data.Name)
                {
                    Low = cell.Low,
                    High = cell.High,
                    Counts = y,
                    Model = mean,
                    Residual = cell.Residual,
                    ZScore = z,
                    Deviance = deviance,
                    QuantileResidual = quantile,
                };
            }
        }
    }

    // Φ⁻¹ of a uniform point within the step that the Poisson distribution takes at y, from whichever tail is smaller.
    private static double Quantile(double y, double mean, double uniform)
    {
        bool above = y > mean;
        double step = Tails.LogGammaKernel(y + 1, mean) - Math.Log(mean);
        double beyond = y switch
        {
            _ when above => Tails.GammaLower(y + 1, mean).Log,
            0 => double.NegativeInfinity,
            _ => Tails.GammaUpper(y, mean).Log,
        };
        double larger = Math.Max(step, beyond);
        double logTail = larger + Math.Log(Math.Exp(beyond - larger) + (uniform * Math.Exp(step - larger)));
        double z = Tails.NormalQuantileOfLog(Math.Min(-1e-16, logTail));
        return above ? z : -z;
    }
}
