using PoissonStats.Data;
using static PoissonStats.Common.Text;

namespace PoissonStats.Significance;

/// <summary>The weighted mean of Poisson counts (Mighell 2000, section 1).</summary>
internal static class PoissonMean
{
    // Σ (n + min(n, 1))/(n + 1) over Σ 1/(n + 1). The upper sum is the number of values above 0.
    public static MergedMeasurement Of(double[] counts)
    {
        int bad = Array.FindIndex(counts, n => !DataChecks.IsCount(n));
        if (bad >= 0)
        {
            throw new CountDataException(
                "NotCounts",
                $"Measurement {bad + 1} is {counts[bad]}. PoissonMean needs raw counts: "
                    + $"whole numbers from 0 to {DataChecks.MaxCounts:0e0}."
            );
        }

        double mean = counts.Count(n => n > 0) / counts.Sum(n => 1 / (n + 1));
        if (mean == 0)
        {
            return new MergedMeasurement
            {
                Uncertainty = PoissonInterval.AtSigma(0).Upper / counts.Length,
                Warning = "All counts are 0, so the uncertainty is the 1 sigma upper limit on the mean.",
            };
        }

        double uncertainty = Math.Sqrt(Variance(mean) / counts.Length);
        return new MergedMeasurement
        {
            Value = mean,
            Uncertainty = uncertainty,
            Warning = BiasWarning(mean, uncertainty, counts.Average()),
        };
    }

    // The weights favour low values, which biases the mean of a few values, or of values with different means.
    private static string? BiasWarning(double mean, double uncertainty, double plain)
    {
        if (Math.Abs(mean - plain) <= 3 * uncertainty)
        {
            return null;
        }

        return Invariant(
            $"The weighted mean is far from the plain average ({plain:G6}): "
                + $"these counts do not seem to share one Poisson mean."
        );
    }

    // N times the variance, by the delta method: E ψ² / (E w)², with w = 1/(n + 1) and ψ = min(n, 1) − μw.
    // The usual 1/Σw holds only at high counts: at μ = 0.01 it is a hundred times too large.
    private static double Variance(double mean)
    {
        if (mean > 500)
        {
            return mean + 2 + (6 / mean);
        }

        double chance = Math.Exp(-mean);
        double squares = 0;
        double weight = 0;
        for (int n = 0; n < (2 * mean) + 40; n++)
        {
            squares += chance * Math.Pow(Math.Min(n, 1) - (mean / (n + 1)), 2);
            weight += chance / (n + 1);
            chance *= mean / (n + 1);
        }

        return squares / (weight * weight);
    }
}
