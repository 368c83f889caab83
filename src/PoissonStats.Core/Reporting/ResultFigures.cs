using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using PoissonStats.Common;
using PoissonStats.Detection.Lines;
using static PoissonStats.Common.Text;

namespace PoissonStats.Reporting;

/// <summary>The figures of each kind of result.</summary>
internal static class ResultFigures
{
    /// <summary>Empty for a result that has none.</summary>
    public static IEnumerable<Figure> Of(object result) =>
        result switch
        {
            CountData data => [SpectrumFigure.Of(data)],
            CountFit fit => fit.Datasets().Select(SpectrumFigure.Of),
            AuditRecord { Preview: { } preview } => [SpectrumFigure.Of(preview)],
            SimultaneousFitResult joint => joint.StackedResiduals.Count > 0
                ? [Groups(joint), Stacked(joint)]
                : [Groups(joint)],
            LineCandidate line => [Scan(line)],
            PointSource { Image: { } image } source => [ImageFigure.Of(source, image)],
            _ => [],
        };

    /// <summary>Results with equal keys share their figures, as the candidates of one scan do.</summary>
    public static object Key(object result) => result is LineCandidate line ? line.Curve : result;

    public static Figure PValues(IReadOnlyList<double> pValues)
    {
        const int Bins = 20;
        var figure = new Figure(
            "P-values",
            "Right models fill the bins evenly (orange); wrong ones pile up at the left",
            "p-value"
        );
        Axis panel = figure.Panel("Results");
        ILookup<int, double> byBin = pValues.ToLookup(p => Math.Min(Bins - 1, (int)(p * Bins)));
        figure.Bars(
            panel,
            Enumerable
                .Range(0, Bins)
                .Select(bin => ((double)bin / Bins, (bin + 1.0) / Bins, (double)byBin[bin].Count()))
        );
        figure.Line(panel, Figure.Accent, [new(0, (double)pValues.Count / Bins), new(1, (double)pValues.Count / Bins)]);
        return figure;
    }

    private static Figure Groups(SimultaneousFitResult joint)
    {
        var figure = new Figure(
            $"{Plural.Of(joint.Groups.Count, "data group")}: {joint.Verdict}",
            joint.FailedGroups.Count == 0 ? "No group fails" : $"Failed: {string.Join(", ", joint.FailedGroups)}",
            "Reduced χ²"
        );
        figure.Bars(figure.Panel("Groups"), joint.Histogram.Select(bin => (bin.Low, bin.High, (double)bin.Groups)));
        return figure;
    }

    private static Figure Stacked(SimultaneousFitResult joint)
    {
        IReadOnlyList<StackedResidual> bins = joint.StackedResiduals;
        bool wide = Figure.IsWideInEnergy(bins.Min(bin => bin.Low), bins.Max(bin => bin.High), joint.Unit);
        var figure = new Figure(
            "Stacked residuals",
            "Data less model, summed over the groups, with 1σ errors",
            joint.Unit ?? "Position",
            wide
        );
        Axis panel = figure.Panel("Residual");
        figure.Segments(
            panel,
            Figure.Fill,
            bins.Select(bin =>
                ((bin.Low + bin.High) / 2, bin.Residual - bin.Error, (bin.Low + bin.High) / 2, bin.Residual + bin.Error)
            )
        );
        figure.Segments(panel, Figure.Ink, bins.Select(bin => (bin.Low, bin.Residual, bin.High, bin.Residual)), 2);
        figure.Line(panel, Figure.Accent, [new(bins.Min(bin => bin.Low), 0), new(bins.Max(bin => bin.High), 0)], 1);
        return figure;
    }

    private static Figure Scan(LineCandidate line)
    {
        ScanCurve curve = line.Curve.Value;
        double[] x = curve.Positions;
        string peak = Invariant(
            $"At {line.Redshift ?? line.Center:g4}, global p {(line.GlobalIsUpperBound ? '<' : '=')} "
                + $"{line.GlobalPValue:g2}"
        );
        var figure = new Figure(
            line.Name,
            $"{peak}. Emission upward, absorption downward; orange: global thresholds",
            curve.Axis,
            Figure.IsWideInEnergy(x[0], x[^1], curve.Axis)
        );
        Axis panel = figure.Panel("ΔC");

        // A step far longer than those on both sides of it crosses a stretch that was not searched.
        DataPoint[] Break(int i) =>
            i > 1 && i + 1 < x.Length && x[i] - x[i - 1] > 3 * Math.Max(x[i - 1] - x[i - 2], x[i + 1] - x[i])
                ? [DataPoint.Undefined]
                : [];
        figure.Line(
            panel,
            Figure.Ink,
            curve.SignedDeltaC.SelectMany((y, i) => (DataPoint[])[.. Break(i), new(x[i], y)]),
            1.2
        );
        foreach (int sign in curve.SignedDeltaC.Select(Math.Sign).Where(sign => sign != 0).Distinct())
        {
            foreach (var (level, deltaC) in curve.Thresholds)
            {
                figure.Line(
                    panel,
                    Figure.Accent,
                    [new(x[0], sign * deltaC), new(x[^1], sign * deltaC)],
                    1,
                    LineStyle.Dash
                );
                figure.Model.Annotations.Add(
                    new TextAnnotation
                    {
                        Text = Invariant($"p = {level}"),
                        TextPosition = new(x[^1], sign * deltaC),
                        TextHorizontalAlignment = HorizontalAlignment.Right,
                        TextVerticalAlignment = VerticalAlignment.Bottom,
                        TextColor = Figure.Accent,
                        StrokeThickness = 0,
                        Offset = new(-4, -6),
                        YAxisKey = panel.Key,
                    }
                );
            }
        }

        return figure;
    }
}
