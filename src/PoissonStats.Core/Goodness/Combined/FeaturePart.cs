using PoissonStats.Likelihoods;
using PoissonStats.Numerics;
using PoissonStats.Significance;

namespace PoissonStats.Goodness.Combined;

/// <summary>
/// A scan: whether any window of neighbouring bins is further from the model than the worst of so many would be. The
/// p-value is the harmonic mean of the windows' (Wilson 2019), which holds however much they overlap.
/// </summary>
internal sealed class FeaturePart
{
    // A misfit's peaks exceed its root mean square, and at the ends of a spectrum a smooth one's can be higher still.
    private const double PeakToTolerance = 3;
    private const double MostSmoothToTolerance = 5;

    // A window that a parameter has to itself, as a fitted line does, has nothing left to test.
    private const double MostLeverage = 0.9;

    // A window that expects under 4 counts cannot hold significantly too few, and one that expects over 12 can.
    private const double OneSidedCounts = 4;
    private const double TwoSidedCounts = 12;

    // As measured on right models, the harmonic mean alone is too small by this share near 0.1.
    private const double MidRangeExcess = 0.55;

    // Below this it is too small again, by a share that grows with each decade up to a factor of 2.
    private const double Log10FarOut = -2.4;
    private const double ExcessPerDecade = 0.35;

    private readonly MeasurementLikelihood measurements;
    private readonly double[] means;
    private readonly double[] nets;
    private readonly double[] variances;
    private readonly double[] thirds;
    private readonly double[] leverages;
    private readonly double[]? systematic;
    private readonly double[]? rooms;

    public FeaturePart(Residue residue, ShapePart shape)
    {
        JudgedModel judged = residue.Judged;
        var windows = new Windows(judged.Model.Length, judged.Resolution);
        double fraction = residue.Options.SystematicFraction;
        measurements = judged.Likelihood.OfSums(windows.Sum);
        means = windows.Sum(residue.Model);
        nets = windows.Sum(residue.Noise.Net);
        variances = windows.Sum(residue.Noise.Variance);
        thirds = windows.Sum(residue.Noise.Thirds());
        leverages = residue.Leverages(windows.Sum, variances);
        systematic = fraction == 0 ? null : windows.Sum(judged.Systematic(fraction));
        rooms = residue.Options.Tolerance == 0 ? null : windows.Sum(Rooms(residue, shape));

        Scan[] scans = [.. windows.Sets.Select(Run).OfType<Scan>()];
        if (scans.Length == 0)
        {
            return;
        }

        double logMean =
            scans.Select(scan => scan.LogMeanInverse).Aggregate(LogArithmetic.Add) - Math.Log(scans.Length);
        Probability harmonic = logMean > 30 ? new(-logMean) : Probability.Of(-Elementary.Expm1(-Math.Exp(-logMean)));
        double farOut = Math.Clamp(1 + (ExcessPerDecade * (Log10FarOut - harmonic.Log10)), 1, 2);
        PValue = new(CauchyCombination.Raised(harmonic, MidRangeExcess).Log + Math.Log(farOut));
        int worst = scans.MinBy(scan => scan.LogWorst)!.Worst;
        WorstBins = windows.Bins(worst);
        Gain = Statistic(worst);
    }

    /// <summary>Null where the fit leaves no window to test.</summary>
    public Probability? PValue { get; }

    /// <summary>The statistic of the most significant window.</summary>
    public double Gain { get; }

    /// <summary>The bins of the most significant window.</summary>
    public Range? WorstBins { get; }

    // How far each bin may lie from its model under the tolerance.
    private static double[] Rooms(Residue residue, ShapePart shape)
    {
        double tolerance = residue.Options.Tolerance;
        double[] rooms = new double[residue.Model.Length];
        for (int cell = 0; cell < shape.Correction.Length; cell++)
        {
            double smooth = residue.Judged.IsPositive ? Math.Abs(shape.Correction[cell]) : 0;
            double fraction = (PeakToTolerance * tolerance) + Math.Min(smooth, MostSmoothToTolerance * tolerance);
            for (int i = shape.Starts[cell]; i < shape.Starts[cell + 1]; i++)
            {
                rooms[i] = fraction * Math.Abs(residue.Model[i]);
            }
        }

        return rooms;
    }

    private Scan? Run(WindowSet set)
    {
        // Only windows with p under 1/count enter the mean; the others would add noise and no evidence.
        double cut = set.Count > 2 ? Math.Pow(Tails.NormalQuantile(1.0 / set.Count), 2) : 0;
        double logSum = double.NegativeInfinity;
        (int Window, double Statistic) worst = (set.First, 0);
        int tested = 0;
        for (int window = set.First; window < set.First + set.Count; window++)
        {
            if (!(variances[window] > 0) || leverages[window] > MostLeverage)
            {
                continue;
            }

            tested++;
            double statistic = Statistic(window);
            worst = statistic > worst.Statistic ? (window, statistic) : worst;
            double log = statistic > cut ? LogPValue(window, statistic) : 0;
            if (log + Math.Log(set.Count) < 0)
            {
                logSum = LogArithmetic.Add(logSum, -log);
            }
        }

        double logWorst = LogPValue(worst.Window, worst.Statistic) + Math.Log(tested);
        return tested == 0 ? null : new(logSum - Math.Log(tested), worst.Window, logWorst);
    }

    // The statistic of the window's sums, against the nearest mean that is tolerated. It follows χ²(1).
    private double Statistic(int window)
    {
        double room = rooms?[window] ?? 0;
        double mean = Math.Clamp(nets[window], means[window] - room, means[window] + room);
        BinTerms sums = measurements.InBin(window, measurements.IsPoisson ? Math.Max(mean, 0) : mean);
        double scatter = systematic?[window] ?? 0;
        double counting = variances[window] - scatter;
        if (scatter > 0 && measurements.IsPoisson && mean > 0 && nets[window] > 0)
        {
            // A scatter by factors reaches further up than down. This power turns a deviance into the square of
            // ln(y/μ).
            scatter *= Math.Pow(nets[window] / mean, 2.0 / 3);
        }

        double statistic = sums.Statistic * (counting / (counting + scatter)) / (1 - leverages[window]);
        if (measurements.Statistic != FitStatistic.WStat)
        {
            return statistic;
        }

        // Williams' (1976) correction, as far as it comes from the background: 1 + 1/(2n) for n counts at α = 1.
        double fromBackground = (counting - thirds[window]) / (2 * counting);
        return statistic / (1 + (Math.Max(0, fromBackground) / Math.Max(sums.Variance, 1)));
    }

    private double LogPValue(int window, double statistic)
    {
        double oneSided = Tails.NormalUpper(Math.Sqrt(Math.Max(statistic, 0))).Log;
        if (nets[window] <= means[window] || thirds[window] <= 0)
        {
            return oneSided + Math.Log(2);
        }

        // The plain counts that would be as skewed.
        double counts = variances[window] * Math.Pow(variances[window] / thirds[window], 2);
        double onlyExcess = Math.Clamp((TwoSidedCounts - counts) / (TwoSidedCounts - OneSidedCounts), 0, 1);
        return oneSided + Math.Log(2 / (1 + onlyExcess));
    }

    /// <summary>
    /// The windows of one width: ln of the mean of 1/p, the worst, and ln of its p times their number.
    /// </summary>
    private sealed record Scan(double LogMeanInverse, int Worst, double LogWorst);
}
