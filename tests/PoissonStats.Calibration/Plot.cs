using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace PoissonStats.Calibration;

/// <summary>False alarms against counts per bin, for the default method and the customary ones.</summary>
internal static class Plot
{
    // A logarithmic axis cannot show a rate of 0.
    private const double FloorPercent = 0.1;

    // The colours are Okabe and Ito's, which stay apart for colour-blind readers.
    private static readonly (string Method, string Title, string Colour, MarkerType Marker)[] Curves =
    [
        ("Chi2", "χ² on C", "#D55E00", MarkerType.Square),
        ("Pearson", "Pearson χ²", "#E69F00", MarkerType.Diamond),
        ("Kaastra", "Kaastra", "#009E73", MarkerType.Triangle),
        ("Calibrated", "Calibrated", "#0072B2", MarkerType.Circle),
    ];

    public static string Svg(IEnumerable<Row> rows)
    {
        var plot = new PlotModel
        {
            Title = "Correct fits rejected at a stated 5%",
            Subtitle = "Power law, 300 bins, 2 fitted parameters. The band is 4 to 6%; lower rates than 0.1% are drawn at 0.1%.",
            Background = OxyColors.White,
            DefaultFont = "sans-serif",
            DefaultFontSize = 13,
            Padding = new OxyThickness(16, 12, 24, 12),
        };
        plot.Axes.Add(new LogarithmicAxis { Position = AxisPosition.Bottom, Title = "Counts per bin", Minimum = 0.007, Maximum = 1400 });
        plot.Axes.Add(new LogarithmicAxis { Position = AxisPosition.Left, Title = "False alarms (%)", Minimum = 0.08, Maximum = 110 });
        plot.Annotations.Add(new RectangleAnnotation { MinimumY = 4, MaximumY = 6, Fill = OxyColor.Parse("#E4E4E4"), Layer = AnnotationLayer.BelowSeries });
        plot.Legends.Add(new Legend { LegendPosition = LegendPosition.BottomRight, LegendMargin = 40, LegendLineSpacing = 4 });

        Row[] shown = [.. rows.Where(row => row.Cell is { Shape: Shape.PowerLaw, Bins: 300, Parameters: 2 }).OrderBy(row => row.Cell.Mean)];
        foreach (var (method, title, colour, marker) in Curves)
        {
            var series = new LineSeries { Title = title, Color = OxyColor.Parse(colour), MarkerFill = OxyColor.Parse(colour), MarkerType = marker, MarkerSize = 4 };
            series.Points.AddRange(shown
                .Where(row => row.Method == method)
                .Select(row => new DataPoint(row.Cell.Mean, Math.Max(100 * row.Hits.Value, FloorPercent))));
            plot.Series.Add(series);
        }

        return new SvgExporter { Width = 760, Height = 440, UseVerticalTextAlignmentWorkaround = true }.ExportToString(plot).ReplaceLineEndings("\n");
    }
}
