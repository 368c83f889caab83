using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using static System.FormattableString;

namespace PoissonStats;

/// <summary>The figures of each kind of result.</summary>
internal static class ResultFigures
{
    /// <summary>Empty for a result that has none.</summary>
    public static IEnumerable<Figure> Of(object result) => result switch
    {
        CountData data => [SpectrumFigure.Of(data)],
        IHasDatasets fit => fit.Datasets().Select(SpectrumFigure.Of),
        AuditRecord { Preview: { } preview } => [SpectrumFigure.Of(preview)],
        SimultaneousFitResult joint => joint.StackedResiduals.Count > 0 ? [Groups(joint), Stacked(joint)] : [Groups(joint)],
        LineCandidate line => [Scan(line.Name, line.Curve.Value)],
        PointSource { Image: { } image } source => [ImageFigure.Of(source, image)],
        _ => [],
    };

    /// <summary>Results with equal keys share their figures, as the candidates of one scan do.</summary>
    public static object Key(object result) => result is LineCandidate line ? line.Curve : result;

    public static Figure PValues(IReadOnlyList<double> pValues)
    {
        const int Bins = 20;
        var figure = new Figure("P-values", "Right models fill the bins evenly (orange); wrong ones pile up at the left", "p-value");
        Axis panel = figure.Panel("Results");
        ILookup<int, double> byBin = pValues.ToLookup(p => Math.Min(Bins - 1, (int)(p * Bins)));
        figure.Bars(panel, Enumerable.Range(0, Bins).Select(bin => ((double)bin / Bins, (bin + 1.0) / Bins, (double)byBin[bin].Count())));
        figure.Line(panel, Figure.Accent, [new(0, (double)pValues.Count / Bins), new(1, (double)pValues.Count / Bins)]);
        return figure;
    }

    private static Figure Groups(SimultaneousFitResult joint)
    {
        var figure = new Figure($"{Plural.Of(joint.Groups.Count, "data group")}: {joint.Verdict}", joint.FailedGroups.Count == 0 ? "No group fails" : $"Failed: {string.Join(", ", joint.FailedGroups)}", "Reduced χ²");
        figure.Bars(figure.Panel("Groups"), joint.Histogram.Select(bin => (bin.Low, bin.High, (double)bin.Groups)));
        return figure;
    }

    private static Figure Stacked(SimultaneousFitResult joint)
    {
        var figure = new Figure("Stacked residuals", "Data less model, summed over the groups, with 1σ errors", "Position");
        Axis panel = figure.Panel("Residual");
        IReadOnlyList<StackedResidual> bins = joint.StackedResiduals;
        figure.Segments(panel, Figure.Fill, bins.Select(bin => ((bin.Low + bin.High) / 2, bin.Residual - bin.Error, (bin.Low + bin.High) / 2, bin.Residual + bin.Error)));
        figure.Segments(panel, Figure.Ink, bins.Select(bin => (bin.Low, bin.Residual, bin.High, bin.Residual)), 2);
        figure.Line(panel, Figure.Accent, [new(bins.Min(bin => bin.Low), 0), new(bins.Max(bin => bin.High), 0)], 1);
        return figure;
    }

    private static Figure Scan(string name, ScanCurve curve)
    {
        var figure = new Figure(name, "Line scan: emission upward, absorption downward; orange: global thresholds", curve.Axis);
        Axis panel = figure.Panel("ΔC");
        figure.Line(panel, Figure.Ink, curve.Positions.Zip(curve.SignedDeltaC, (x, y) => new DataPoint(x, y)), 1.2);
        foreach (int sign in curve.SignedDeltaC.Select(Math.Sign).Where(sign => sign != 0).Distinct())
        {
            foreach (var (level, deltaC) in curve.Thresholds)
            {
                figure.Line(panel, Figure.Accent, [new(curve.Positions[0], sign * deltaC), new(curve.Positions[^1], sign * deltaC)], 1, LineStyle.Dash);
                figure.Model.Annotations.Add(new TextAnnotation
                {
                    Text = Invariant($"p = {level}"),
                    TextPosition = new(curve.Positions[^1], sign * deltaC),
                    TextHorizontalAlignment = HorizontalAlignment.Right,
                    TextVerticalAlignment = VerticalAlignment.Bottom,
                    TextColor = Figure.Accent,
                    StrokeThickness = 0,
                    Offset = new(-4, -6),
                    YAxisKey = panel.Key,
                });
            }
        }

        return figure;
    }
}
