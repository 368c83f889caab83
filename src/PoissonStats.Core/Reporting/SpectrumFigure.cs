using OxyPlot;
using OxyPlot.Axes;
using PoissonStats.Data;
using PoissonStats.Data.Binning;
using PoissonStats.Likelihoods;
using PoissonStats.Numerics;

namespace PoissonStats.Reporting;

/// <summary>Data with their error bars, the model, and the residuals below.</summary>
internal static class SpectrumFigure
{
    private const int MostBins = 500;
    private const int MostGaps = 100;

    public static Figure Of(CountData data)
    {
        int size = (data.Bins + MostBins - 1) / MostBins;
        int[] starts = Starts(data, size);
        bool poisson = DataChecks.HasWholeCounts(data);
        double[] y = Grouping.Sum(data.Counts, starts);
        double[]? model = data.Model is null ? null : Grouping.Sum(BackgroundPool.TotalMean(data), starts);
        double[]? sigma = data.Error is null
            ? null
            : [.. Grouping.Sum([.. data.Error.Select(error => error * error)], starts).Select(Math.Sqrt)];
        double[] low =
        [
            .. starts.Zip(starts.Skip(1), (from, to) => Enumerable.Range(from, to - from).Min(data.LowEdge)),
        ];
        double[] high =
        [
            .. starts.Zip(starts.Skip(1), (from, to) => Enumerable.Range(from, to - from).Max(data.HighEdge)),
        ];
        bool density = poisson && data.Low is not null && low.Zip(high).All(bin => bin.Second > bin.First);
        int[] bins = [.. Enumerable.Range(0, y.Length).OrderBy(i => low[i])];
        double Scale(int i) => density ? 1 / (high[i] - low[i]) : 1;
        double Middle(int i) => (low[i] + high[i]) / 2;
        (double Lower, double Upper)[] limits =
        [
            .. y.Select(
                (value, i) => poisson ? PoissonLimits(value) : (value - (sigma?[i] ?? 0), value + (sigma?[i] ?? 0))
            ),
        ];

        string subtitle =
            (poisson ? "Counts with 68% Poisson intervals" : "Data with their errors")
            + (
                model is null ? ""
                : data.BackgroundCounts is null ? "; orange: model"
                : "; orange: model plus background"
            )
            + (size > 1 ? $"; {size} bins to a point" : "");
        bool wide = Figure.IsWideInEnergy(low.Min(), high.Max(), data.Unit);
        var figure = new Figure(data.Name, subtitle, data.Unit ?? (data.Low is null ? "Bin" : "Position"), wide);

        // On a logarithmic axis an empty bin shows only its upper limit, as a bar from below the foot of the panel.
        bool positive = limits.All(limit => limit.Lower > 0) && (model?.Min() ?? 1) > 0;
        double[] heights = [.. bins.Select(i => (y[i] > 0 ? y[i] : limits[i].Upper) * Scale(i))];
        bool logarithmic = (positive || (poisson && wide)) && heights.Max() > 30 * heights.Min();
        double foot = logarithmic && !positive ? heights.Min() / 20 : double.NegativeInfinity;
        double Height(double value, int i) => Math.Max(foot / 10, value * Scale(i));
        Axis top = figure.Panel(
            $"{(poisson ? "Counts" : "Value")} per {(density ? data.Unit ?? "unit" : "bin")}",
            model is null ? 0 : 0.33,
            1,
            logarithmic
        );
        top.Minimum = double.IsFinite(foot) ? foot : double.NaN;
        figure.Segments(
            top,
            Figure.Fill,
            bins.Select(i => (Middle(i), Height(limits[i].Lower, i), Middle(i), Height(limits[i].Upper, i)))
        );
        figure.Segments(
            top,
            Figure.Ink,
            bins.Where(i => y[i] > 0 || !logarithmic).Select(i => (low[i], y[i] * Scale(i), high[i], y[i] * Scale(i))),
            2
        );
        if (model is not null)
        {
            DataPoint[] Break(int k) =>
                k > 0 && IsGap(low[bins[k - 1]], high[bins[k - 1]], low[bins[k]], high[bins[k]])
                    ? [DataPoint.Undefined]
                    : [];
            figure.Line(
                top,
                Figure.Accent,
                bins.SelectMany(
                    (i, k) =>
                        (DataPoint[])[.. Break(k), new(low[i], Height(model[i], i)), new(high[i], Height(model[i], i))]
                )
            );
            double Residual(int i) =>
                poisson
                    ? Math.Sign(y[i] - model[i]) * Math.Sqrt(Deviance.Term(y[i], model[i]))
                    : (y[i] - model[i]) / (sigma?[i] ?? 1);
            Axis bottom = figure.Panel(
                poisson ? "Deviance residual"
                    : sigma is null ? "Residual"
                    : "Residual / error",
                0,
                0.29
            );
            figure.Line(bottom, Figure.Accent, [new(low.Min(), 0), new(high.Max(), 0)], 1);
            figure.Segments(
                bottom,
                Figure.Ink,
                bins.Where(i => double.IsFinite(Residual(i))).Select(i => (Middle(i), 0.0, Middle(i), Residual(i))),
                1.2
            );
        }

        return figure;
    }

    // Bins are summed in runs of this size, but not across a gap, unless gaps are everywhere.
    private static int[] Starts(CountData data, int size)
    {
        int[] gaps =
        [
            .. Enumerable
                .Range(1, data.Bins - 1)
                .Where(i => IsGap(data.LowEdge(i - 1), data.HighEdge(i - 1), data.LowEdge(i), data.HighEdge(i)))
                .Take(MostGaps + 1),
        ];
        return
        [
            .. Enumerable
                .Range(0, (data.Bins + size - 1) / size)
                .Select(group => group * size)
                .Union(gaps.Length > MostGaps ? [] : gaps)
                .Order(),
            data.Bins,
        ];
    }

    // Points without a width have no gaps, and neither have edges that differ by rounding.
    private static bool IsGap(double lowA, double highA, double lowB, double highB) =>
        Math.Min(highA - lowA, highB - lowB) is > 0 and var width && Math.Max(lowB - highA, lowA - highB) > width / 2;

    private static (double, double) PoissonLimits(double counts)
    {
        PoissonIntervalResult interval = PoissonInterval.AtSigma(counts);
        return (interval.Lower, interval.Upper);
    }
}
