using MathNet.Numerics.Statistics;

namespace PoissonStats;

/// <summary>Residuals that stay meaningful at low counts, and tests of their distribution (Bonamente 2023, section 4.3).</summary>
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
        double[]? error = DataChecks.HasWholeCounts(data) ? null : data.Error;
        if (error is null)
        {
            DataChecks.RequirePoisson(data with { Model = mean });
        }
        else if (Array.IndexOf(error, 0) is >= 0 and var bin)
        {
            throw new CountDataException("ZeroError", $"{data.Place(bin)}: the error is 0. Leave the bin out, or give it an error.");
        }

        return Each(data, mean, error, seed ?? Seeds.FromData(data));
    }

    /// <summary>Tests whether the quantile residuals are standard normal and in random order.</summary>
    /// <exception cref="CountDataException">As for <see cref="Of"/>, or there are under 8 bins.</exception>
    public static ResidualSummary Measure(CountData data, long? seed = null)
    {
        double[] values = [.. Of(data, seed).Select(bin => bin.QuantileResidual)];
        if (values.Length < LeastBins)
        {
            throw new CountDataException("TooFewBins", $"{data.Place()}: tests of the residuals need {LeastBins} bins or more, and there are {values.Length}.");
        }

        var (mean, deviation) = values.MeanStandardDeviation();
        var (runs, runsPValue) = NormalityTests.Runs(values);
        Array.Sort(values);
        var (ks, ksPValue) = NormalityTests.KolmogorovSmirnov(values);
        var (ad, adPValue) = NormalityTests.AndersonDarling(values);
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
            Warning = CashCaveats.Join(data, [.. CashCaveats.OfBins(data), .. data.Fit is { FreeParameters: > 0 } ? [Fitted] : (string[])[]]),
        };
    }

    private static IEnumerable<BinResidual> Each(CountData data, double[] means, double[]? error, long seed)
    {
        var random = new RandomStream(seed, Stream);
        foreach (int i in Enumerable.Range(0, data.Bins).Where(i => error is not null || means[i] > 0))
        {
            double y = data.Counts[i], mean = means[i], z = (y - mean) / (error?[i] ?? Math.Sqrt(mean));
            yield return new(data.Name)
            {
                Low = data.Low?[i] ?? i + 0.5,
                High = data.High?[i] ?? i + 1.5,
                Counts = y,
                Model = mean,
                Residual = y - mean,
                ZScore = z,
                Deviance = error is null ? Math.Sign(z) * Math.Sqrt(Deviance.Term(y, mean)) : z,
                QuantileResidual = error is null ? Quantile(y, mean, random.NextDouble()) : z,
            };
        }
    }

    // Φ⁻¹ of a uniform point within the step that the Poisson distribution takes at y, from whichever tail is smaller.
    private static double Quantile(double y, double mean, double uniform)
    {
        bool above = y > mean;
        double step = Tails.LogGammaKernel(y + 1, mean) - Math.Log(mean);
        double beyond = above ? Tails.GammaLower(y + 1, mean).Log : y == 0 ? double.NegativeInfinity : Tails.GammaUpper(y, mean).Log;
        double larger = Math.Max(step, beyond);
        double z = Tails.NormalQuantileOfLog(Math.Min(-1e-16, larger + Math.Log(Math.Exp(beyond - larger) + (uniform * Math.Exp(step - larger)))));
        return above ? z : -z;
    }
}
