using OxyPlot.Axes;
using PoissonStats.Common;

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
            CombinedResult verdict => [VerdictFigure.Of(verdict)],
            AuditRecord { Preview: { } preview } => [SpectrumFigure.Of(preview)],
            SimultaneousFitResult { StackedResiduals.Count: > 0 } joint => [Groups(joint), Stacked(joint)],
            SimultaneousFitResult joint => [Groups(joint)],
            LineCandidate line => [ScanFigure.Of(line)],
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
        (double, double, double) Bar(int bin) => ((double)bin / Bins, (bin + 1.0) / Bins, byBin[bin].Count());

        double even = (double)pValues.Count / Bins;
        figure.Bars(panel, Enumerable.Range(0, Bins).Select(Bar));
        figure.Line(panel, Figure.Accent, [new(0, even), new(1, even)]);
        return figure;
    }

    private static Figure Groups(SimultaneousFitResult joint)
    {
        string groups = Plural.Of(joint.Groups.Count, "data group");
        string failed = string.Join(", ", joint.FailedGroups);
        string subtitle = joint.FailedGroups.Count == 0 ? "No group fails" : $"Failed: {failed}";
        var figure = new Figure($"{groups}: {joint.Verdict}", subtitle, "Reduced χ²");
        figure.Bars(figure.Panel("Groups"), joint.Histogram.Select(bin => (bin.Low, bin.High, (double)bin.Groups)));
        return figure;
    }

    private static Figure Stacked(SimultaneousFitResult joint)
    {
        IReadOnlyList<StackedResidual> bins = joint.StackedResiduals;
        double left = bins.Min(bin => bin.Low);
        double right = bins.Max(bin => bin.High);
        var figure = new Figure(
            "Stacked residuals",
            "Data less model, summed over the groups, with 1σ errors",
            joint.Unit ?? "Position",
            Figure.IsWideInEnergy(left, right, joint.Unit)
        );
        Axis panel = figure.Panel("Residual");
        figure.Segments(panel, Figure.Fill, bins.Select(ErrorBar));
        figure.Segments(panel, Figure.Ink, bins.Select(ValueBar), thickness: 2);
        figure.Line(panel, Figure.Accent, [new(left, 0), new(right, 0)], thickness: 1);
        return figure;
    }

    private static (double, double, double, double) ErrorBar(StackedResidual bin)
    {
        double middle = (bin.Low + bin.High) / 2;
        return (middle, bin.Residual - bin.Error, middle, bin.Residual + bin.Error);
    }

    private static (double, double, double, double) ValueBar(StackedResidual bin) =>
        (bin.Low, bin.Residual, bin.High, bin.Residual);
}
