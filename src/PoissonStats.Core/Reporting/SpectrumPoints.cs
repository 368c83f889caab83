using PoissonStats.Data;
using PoissonStats.Data.Binning;
using PoissonStats.Likelihoods;
using PoissonStats.Numerics;

namespace PoissonStats.Reporting;

/// <summary>A bin or a run of bins as it is plotted, with the ends of its error bar.</summary>
internal sealed record SpectrumPoint(double Low, double High, double Value, double Lower, double Upper)
{
    public double Model { get; init; }

    public double Residual { get; init; }

    public double Middle => (Low + High) / 2;
}

/// <summary>Sums a dataset's bins into few enough points to plot.</summary>
internal static class SpectrumPoints
{
    private const int MostPoints = 500;
    private const int MostGaps = 100;

    public static int BinsPerPoint(CountData data) => (data.Bins + MostPoints - 1) / MostPoints;

    /// <summary>The points from left to right.</summary>
    public static SpectrumPoint[] Of(CountData data, bool poisson)
    {
        int[] starts = Starts(data);
        double[] values = Grouping.Sum(data.Counts, starts);
        double[]? model = data.Model is null ? null : Grouping.Sum(BackgroundPool.TotalMean(data), starts);
        double[]? errors = Grouping.InQuadrature(data.Error, starts);

        double[]? residuals = model is null ? null : Residuals(data, starts, model, poisson);
        var points = new SpectrumPoint[values.Length];
        for (int i = 0; i < points.Length; i++)
        {
            IEnumerable<int> bins = Enumerable.Range(starts[i], starts[i + 1] - starts[i]);
            double y = values[i];
            var (lower, upper) = poisson ? PoissonLimits(y) : GaussianLimits(y, errors?[i] ?? 0);
            points[i] = new(bins.Min(data.LowEdge), bins.Max(data.HighEdge), y, lower, upper);
            if (model?[i] is { } mean)
            {
                points[i] = points[i] with { Model = mean, Residual = residuals![i] };
            }
        }

        return [.. points.OrderBy(point => point.Low)];
    }

    public static bool IsGap(SpectrumPoint a, SpectrumPoint b) => IsGap(a.Low, a.High, b.Low, b.High);

    /// <summary>The bins that follow a gap; none where gaps are everywhere.</summary>
    public static int[] Gaps(CountData data)
    {
        bool FollowsGap(int i) => IsGap(data.LowEdge(i - 1), data.HighEdge(i - 1), data.LowEdge(i), data.HighEdge(i));

        int[] gaps = [.. Enumerable.Range(1, data.Bins - 1).Where(FollowsGap).Take(MostGaps + 1)];
        return gaps.Length > MostGaps ? [] : gaps;
    }

    // Points without a width have no gaps, and neither have edges that differ by rounding.
    private static bool IsGap(double lowA, double highA, double lowB, double highB)
    {
        double width = Math.Min(highA - lowA, highB - lowB);
        double distance = Math.Max(lowB - highA, lowA - highB);
        return width > 0 && distance > width / 2;
    }

    // Bins are not summed across a gap.
    private static int[] Starts(CountData data)
    {
        int size = BinsPerPoint(data);
        int runs = (data.Bins + size - 1) / size;
        IEnumerable<int> regular = Enumerable.Range(0, runs).Select(run => run * size);
        return [.. regular.Union(Gaps(data)).Order(), data.Bins];
    }

    private static (double, double) PoissonLimits(double counts)
    {
        PoissonIntervalResult interval = PoissonInterval.AtSigma(counts);
        return (interval.Lower, interval.Upper);
    }

    private static (double, double) GaussianLimits(double value, double error) => (value - error, value + error);

    // For counts the signed root of the deviance, which allows for a background's own errors.
    private static double[] Residuals(CountData data, int[] starts, double[] means, bool poisson)
    {
        double[] Sum(double[] column) => Grouping.Sum(column, starts);

        double[] values = Sum(data.Counts);
        if (!poisson)
        {
            double[]? errors = Grouping.InQuadrature(data.Error, starts);
            return [.. values.Select((y, i) => (y - means[i]) / (errors?[i] ?? 1))];
        }

        MeasurementLikelihood? withErrors = data.BackgroundError is null ? null : CountLikelihood.Of(data).OfSums(Sum);
        double[] source = Sum(data.Model!);
        double Term(int i) => withErrors?.InBin(i, source[i]).Statistic ?? Deviance.Term(values[i], means[i]);
        return [.. values.Select((y, i) => Math.Sign(y - means[i]) * Math.Sqrt(Term(i)))];
    }
}
