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
            Subtitle = "Correct fits of 300 bins and 2 parameters rejected at a stated 5% (band: 4 to 6%; floor: 0.1%)",
            Background = OxyColors.White,
            DefaultFont = "Arial",
            DefaultFontSize = 13,
            Padding = new OxyThickness(16, 12, 24, 12),
        };
        plot.Axes.Add(
            new LogarithmicAxis
            {
                Position = AxisPosition.Bottom,
                Title = "Counts per bin",
                AxisTitleDistance = 10,
                Minimum = 0.007,
                Maximum = 1400,
            }
        );
        plot.Axes.Add(
            new LogarithmicAxis
            {
                Position = AxisPosition.Left,
                Title = "False alarms (%)",
                AxisTitleDistance = 16,
                Minimum = 0.08,
                Maximum = 110,
            }
        );
        plot.Annotations.Add(
            new RectangleAnnotation
            {
                MinimumY = 4,
                MaximumY = 6,
                Fill = OxyColor.Parse("#E4E4E4"),
                Layer = AnnotationLayer.BelowSeries,
            }
        );
        plot.Legends.Add(
            new Legend
            {
                LegendPosition = LegendPosition.BottomRight,
                LegendMargin = 40,
                LegendLineSpacing = 4,
            }
        );

        Row[] shown =
        [
            .. rows.Where(row => row.Cell is { Shape: Shape.PowerLaw, Bins: 300, Parameters: 2 })
                .OrderBy(row => row.Cell.Mean),
        ];
        foreach (var (method, title, colour, marker) in Curves)
        {
            // OxyPlot cuts off the end of a legend entry, so each gets spaces to lose.
            var series = new LineSeries
            {
                Title = title + "\u00A0\u00A0\u00A0\u00A0",
                Color = OxyColor.Parse(colour),
                MarkerFill = OxyColor.Parse(colour),
                MarkerType = marker,
                MarkerSize = 4,
            };
            series.Points.AddRange(
                shown
                    .Where(row => row.Method == method)
                    .Select(row => new DataPoint(row.Cell.Mean, Math.Max(100 * row.Hits.Value, FloorPercent)))
            );
            plot.Series.Add(series);
        }

        return new SvgExporter
        {
            Width = 760,
            Height = 440,
            UseVerticalTextAlignmentWorkaround = true,
        }
            .ExportToString(plot)
            .ReplaceLineEndings("\n");
    }
}
