using OxyPlot;
using OxyPlot.Axes;
using PoissonStats.Data;

namespace PoissonStats.Reporting;

/// <summary>Data with their error bars, the model, and the residuals below.</summary>
internal sealed class SpectrumFigure
{
    private readonly CountData data;
    private readonly SpectrumPoint[] points;
    private readonly double left;
    private readonly double right;
    private readonly bool poisson;
    private readonly bool perUnit;
    private readonly bool wide;
    private readonly Figure figure;

    private SpectrumFigure(CountData data, string? subtitle = null)
    {
        this.data = data;
        poisson = DataChecks.HasWholeCounts(data) && !data.NeedsChi2();
        points = SpectrumPoints.Of(data, poisson);
        left = points.Min(point => point.Low);
        right = points.Max(point => point.High);
        perUnit = poisson && data.Low is not null && points.All(point => point.High > point.Low);
        wide = Figure.IsWideInEnergy(left, right, data.Unit);
        string axis = data.Unit ?? (data.Low is null ? "Bin" : "Position");
        figure = new Figure(data.Name, subtitle ?? Subtitle(), axis, wide);
    }

    private bool HasModel => data.Model is not null;

    public static Figure Of(CountData data)
    {
        var spectrum = new SpectrumFigure(data);
        spectrum.DrawDataAndModel(from: spectrum.HasModel ? 0.33 : 0);
        if (spectrum.HasModel)
        {
            spectrum.DrawResiduals();
        }

        return spectrum.figure;
    }

    /// <summary>The data and the model above the given fraction of the height.</summary>
    public static Figure WithoutResiduals(CountData data, string subtitle, double from)
    {
        var spectrum = new SpectrumFigure(data, subtitle);
        spectrum.DrawDataAndModel(from);
        return spectrum.figure;
    }

    private string Subtitle()
    {
        List<string> parts = [poisson ? "Counts with 68% Poisson intervals" : "Data with their errors"];
        if (HasModel)
        {
            parts.Add(data.BackgroundCounts is null ? "orange: model" : "orange: model plus background");
        }

        int size = SpectrumPoints.BinsPerPoint(data);
        if (size > 1)
        {
            parts.Add($"{size} bins to a point");
        }

        return string.Join("; ", parts);
    }

    private double Scale(SpectrumPoint point) => perUnit ? 1 / (point.High - point.Low) : 1;

    private void DrawDataAndModel(double from)
    {
        // On a logarithmic axis an empty bin shows only its upper limit, as a bar from below the foot of the panel.
        bool positive = points.All(point => point.Lower > 0 && (!HasModel || point.Model > 0));
        double[] heights = [.. points.Select(point => (point.Value > 0 ? point.Value : point.Upper) * Scale(point))];
        bool logarithmic = (positive || (poisson && wide)) && heights.Max() > 30 * heights.Min();
        double foot = logarithmic && !positive ? heights.Min() / 20 : double.NegativeInfinity;

        string quantity = poisson ? "Counts" : "Value";
        string unit = perUnit ? data.Unit ?? "unit" : "bin";
        Axis panel = figure.Panel($"{quantity} per {unit}", from, to: 1, logarithmic);
        panel.Minimum = double.IsFinite(foot) ? foot : double.NaN;

        double lowest = foot / 10;
        IEnumerable<SpectrumPoint> visible = points.Where(point => point.Value > 0 || !logarithmic);
        figure.Segments(panel, Figure.Fill, points.Select(point => ErrorBar(point, lowest)));
        figure.Segments(panel, Figure.Ink, visible.Select(ValueBar), thickness: 2);
        if (HasModel)
        {
            figure.Line(panel, Figure.Accent, ModelSteps(lowest));
        }
    }

    private (double, double, double, double) ErrorBar(SpectrumPoint point, double lowest)
    {
        double bottom = Math.Max(lowest, point.Lower * Scale(point));
        double top = Math.Max(lowest, point.Upper * Scale(point));
        return (point.Middle, bottom, point.Middle, top);
    }

    private (double, double, double, double) ValueBar(SpectrumPoint point)
    {
        double height = point.Value * Scale(point);
        return (point.Low, height, point.High, height);
    }

    private IEnumerable<DataPoint> ModelSteps(double lowest)
    {
        for (int i = 0; i < points.Length; i++)
        {
            SpectrumPoint point = points[i];
            if (i > 0 && SpectrumPoints.IsGap(points[i - 1], point))
            {
                yield return DataPoint.Undefined;
            }

            double height = Math.Max(lowest, point.Model * Scale(point));
            yield return new(point.Low, height);
            yield return new(point.High, height);
        }
    }

    private void DrawResiduals()
    {
        string title = data.Error switch
        {
            _ when poisson => "Deviance residual",
            null => "Residual",
            _ => "Residual / error",
        };
        Axis panel = figure.Panel(title, from: 0, to: 0.29);
        var stems = points
            .Where(point => double.IsFinite(point.Residual))
            .Select(point => (point.Middle, 0.0, point.Middle, point.Residual));
        figure.Line(panel, Figure.Accent, [new(left, 0), new(right, 0)], thickness: 1);
        figure.Segments(panel, Figure.Ink, stems, thickness: 1.2);
    }
}
