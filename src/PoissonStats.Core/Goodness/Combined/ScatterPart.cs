using PoissonStats.Data.Binning;
using PoissonStats.Goodness.Cash;
using PoissonStats.Likelihoods;
using PoissonStats.Numerics;

namespace PoissonStats.Goodness.Combined;

/// <summary>Whether the bins scatter about the model more than their noise, in any order.</summary>
internal sealed class ScatterPart
{
    // Bins are merged until they are as near to Gaussian as so many plain counts.
    private const double LeastCounts = 3;

    public ScatterPart(Residue residue)
    {
        if (residue.Judged is { Likelihood.Statistic: FitStatistic.CStat, Outside: null })
        {
            Cash = MomentsOfCash(residue.Judged);
        }

        JudgedModel judged = residue.Judged;
        Excess = Cash is { } plain
            ? plain.CStat - plain.Expected
            : judged.Likelihood.Value(judged.Model) - judged.Model.Length;
        double tolerated = residue.Tolerated;
        StatisticMoments allowance = new(0, tolerated, 4 * tolerated, 24 * tolerated);
        StatisticMoments? moments = Cash is { } cash
            ? OfCash(cash, residue.Options.SystematicFraction)
            : OfSquares(residue);
        PValue = moments is { } own ? StatisticMoments.Sum([own, allowance]).PValue : null;
    }

    /// <summary>Null where the fit leaves no scatter to test.</summary>
    public Probability? PValue { get; }

    /// <summary>About how far the fit statistic lies above its mean.</summary>
    public double Excess { get; }

    /// <summary>The calibrated C, for plain counts whose parameters are all their own.</summary>
    public CashMoments? Cash { get; }

    private static CashMoments MomentsOfCash(JudgedModel judged)
    {
        double[][] x = Array.ConvertAll(judged.Slopes, slope => Columnwise.Ratio(slope, judged.Model));
        return CashKernel.Measure(judged.Data.Counts, judged.Model, BlockMatrix.Of(x), threads: 1);
    }

    private static StatisticMoments? OfCash(CashMoments plain, double systematicFraction)
    {
        CashMoments moments = plain.WithScatter(systematicFraction);
        bool scatters = plain.Variance > 1e-12 * plain.KaastraVariance;
        return scatters ? new(moments.CStat, moments.Expected, moments.Variance, moments.Third) : null;
    }

    // D = r² − (y + α²b + σ²) has mean 0 whatever the true background, variance 2V², and third moment 8V³ + 4κ₃².
    // For values with errors, ΣD/V is χ² less its number of bins.
    private static StatisticMoments? OfSquares(Residue residue)
    {
        int[] starts = Merge(residue.Noise);
        double[] Sum(double[] column) => Grouping.Sum(column, starts);

        NetNoise cells = residue.Noise.OfSums(Sum);
        double[] residuals = Columnwise.Difference(cells.Net, Sum(residue.Model));
        double[] leverages = residue.Leverages(Sum, cells.Variance);
        double[] thirds = cells.Thirds();
        double value = 0;
        double freedom = 0;
        double third = 0;
        for (int i = 0; i < residuals.Length; i++)
        {
            // A line in the background gives its cell more variance than the pooled estimate has.
            double local = cells.Variance[i] + (cells.LocalExcess?[i] ?? 0);
            double variance = Math.Max(cells.Variance[i], local);
            if (variance > 0)
            {
                double left = Math.Max(0, 1 - leverages[i]);
                double square = Math.Max(0, (local * local) - LocalNoise(cells, i)) / (variance * variance);
                value +=
                    (((residuals[i] * residuals[i]) - cells.OwnVariance[i]) / variance)
                    + (leverages[i] * local / variance);
                freedom += left * square;
                third += left * ((8 * square * Math.Sqrt(square)) + (4 * Math.Pow(thirds[i] / variance, 2) / variance));
            }
        }

        return freedom > 0.5 ? new(value, 0, 2 * freedom, third) : null;
    }

    // The variance of a cell's own estimate of V, which its square must lose to be an estimate of V².
    private static double LocalNoise(NetNoise cells, int i)
    {
        double step = cells.Scale(i) * (1 + cells.Scale(i));
        double fromBackground = cells.Background[i] + cells.BackgroundVariance[i] + (cells.LocalExcess?[i] ?? 0);
        return step * Math.Max(0, fromBackground) * (1 - (cells.BackgroundVariance[i] / cells.Variance[i]));
    }

    private static int[] Merge(NetNoise noise)
    {
        List<int> starts = [0];
        double variance = 0;
        double fourth = 0;
        for (int i = 0; i < noise.Variance.Length; i++)
        {
            variance += noise.Variance[i];
            fourth += noise.Fourth(i);
            if (variance > 0 && variance * variance >= LeastCounts * fourth)
            {
                starts.Add(i + 1);
                variance = 0;
                fourth = 0;
            }
        }

        // A short last cell joins its neighbour.
        return [0, .. starts.Skip(1).SkipLast(1), noise.Variance.Length];
    }
}
