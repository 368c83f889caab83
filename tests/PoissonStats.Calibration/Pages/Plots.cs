using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace PoissonStats.Calibration;

/// <summary>False alarms against counts per bin, and beside them the power against each wrong model.</summary>
internal static class Plots
{
    private const int Height = 400;
    private const int AlarmWidth = 500;
    private const int PowerWidth = 540;

    // The colours are Okabe and Ito's, which stay apart for colour-blind readers.
    private static readonly Look Combined = new("Measure-CountFit", "#0072B2", MarkerType.Circle);
    private static readonly Look Cash = new("Get-CashStatistic", "#009E73", MarkerType.Square);
    private static readonly Look Kaastra = new("Kaastra", "#CC79A7", MarkerType.Triangle);
    private static readonly Look Chi2OnC = new("χ² on C", "#D55E00", MarkerType.Diamond);
    private static readonly Look Pearson = new("Pearson χ²", "#E69F00", MarkerType.Triangle);
    private static readonly Look Grouped = new("χ², groups of 20", "#E69F00", MarkerType.Diamond);
    private static readonly Look AndersonDarling = new("Anderson–Darling", "#555555", MarkerType.Triangle);

    public static string Svg(Results results)
    {
        XElement left = Export(Alarms(results), AlarmWidth);
        XElement right = Export(Caught(results), PowerWidth);
        right.SetAttributeValue("x", AlarmWidth);
        var both = new XElement(
            left.Name,
            new XAttribute("width", AlarmWidth + PowerWidth),
            new XAttribute("height", Height),
            new XAttribute("viewBox", $"0 0 {AlarmWidth + PowerWidth} {Height}"),
            left,
            right
        );
        return $"{both}\n".ReplaceLineEndings("\n");
    }

    private static PlotModel Alarms(Results results)
    {
        IEnumerable<DataPoint> OnGrid(string method) =>
            from row in results.Of("alarms", method)
            where row.Cell is { Shape: Shape.PowerLaw, Bins: 300, Parameters: 2 }
            select new DataPoint(row.Cell.Mean, 100 * row.Hits.Value);

        IEnumerable<DataPoint> throughSample =
            from counts in FalseAlarms.PlainCounts
            let rate = results.Scenes("verdict-alarms", "At 5%").In(new Scene(Instrument.Sample, counts))
            select new DataPoint(counts / Instrument.Sample.Spectrum.Bins, rate);

        PlotModel plot = Panel("Right models rejected at a stated 5% (band: 4 to 6%)");
        plot.Axes.Add(Ranged(new LogarithmicAxis(), AxisPosition.Bottom, "Counts per bin", 0.006, 9000));
        plot.Axes.Add(Ranged(new LinearAxis(), AxisPosition.Left, "False alarms (%)", -0.5, 17));
        plot.Annotations.Add(
            new RectangleAnnotation
            {
                MinimumY = 4,
                MaximumY = 6,
                Fill = OxyColor.Parse("#E4E4E4"),
                Layer = AnnotationLayer.BelowSeries,
            }
        );
        plot.Series.Add(Chi2OnC.Curve(OnGrid("Chi2")));
        plot.Series.Add(Pearson.Curve(OnGrid("Pearson")));
        plot.Series.Add(Kaastra.Curve(OnGrid("Kaastra")));
        plot.Series.Add(Cash.Curve(OnGrid(CashGrid.Default)));
        plot.Series.Add(Combined.Curve(throughSample));
        return plot;
    }

    private static PlotModel Caught(Results results)
    {
        WrongModel[] wrong = WrongModel.On(Instrument.Sample);
        PlotModel plot = Panel("Power laws fitted to these, rejected at a true 1%");

        // OxyPlot underestimates the width of text.
        plot.PlotMargins = new OxyThickness(150, double.NaN, double.NaN, double.NaN);
        var models = new CategoryAxis
        {
            Position = AxisPosition.Left,
            StartPosition = 1,
            EndPosition = 0,
            MajorGridlineStyle = LineStyle.Solid,
        };
        models.Labels.AddRange(wrong.Select(each => $"{each.Label}, {each.Scene.Counts} counts"));
        plot.Axes.Add(models);
        plot.Axes.Add(Ranged(new LinearAxis(), AxisPosition.Bottom, "Power (%)", -4, 104));

        // Each test has a line of its own within the model's row, so that equal rates stay visible.
        Look[] looks = [Combined, Cash, Grouped, AndersonDarling];
        for (int test = 0; test < looks.Length; test++)
        {
            double shift = 0.16 * (test - 1.5);
            RateSet rates = results.Scenes("verdict-power", Power.Tests[test]);
            LineSeries dots = looks[test]
                .Curve(wrong.Select((model, row) => new DataPoint(rates.In(model), row + shift)));
            dots.LineStyle = LineStyle.None;
            plot.Series.Add(dots);
        }

        return plot;
    }

    private static PlotModel Panel(string title) =>
        new()
        {
            Subtitle = title,
            Background = OxyColors.White,
            DefaultFont = "Arial",
            DefaultFontSize = 14,
            Padding = new OxyThickness(24, 12, 16, 8),
            Legends =
            {
                new Legend
                {
                    LegendPlacement = LegendPlacement.Outside,
                    LegendPosition = LegendPosition.BottomCenter,
                    LegendOrientation = LegendOrientation.Horizontal,
                    LegendFontSize = 14,
                    LegendLineSpacing = 4,
                    LegendItemSpacing = 48,
                },
            },
        };

    private static Axis Ranged(Axis axis, AxisPosition position, string title, double least, double most)
    {
        axis.Position = position;
        axis.Title = title;
        axis.AxisTitleDistance = 12;
        axis.Minimum = least;
        axis.Maximum = most;
        return axis;
    }

    private static XElement Export(PlotModel plot, int width)
    {
        var exporter = new SvgExporter
        {
            Width = width,
            Height = Height,
            IsDocument = false,
            UseVerticalTextAlignmentWorkaround = true,
        };
        XElement svg = XElement.Parse(exporter.ExportToString(plot));

        // The panels number their clip paths alike, which would clash in one file. No point lies outside the axes.
        svg.Descendants().Attributes("clip-path").Remove();
        svg.Descendants(svg.Name.Namespace + "defs").Remove();
        return svg;
    }

    private sealed record Look(string Title, string Colour, MarkerType Marker)
    {
        public LineSeries Curve(IEnumerable<DataPoint> points) =>
            new()
            {
                Title = Title,
                Color = OxyColor.Parse(Colour),
                MarkerFill = OxyColor.Parse(Colour),
                MarkerType = Marker,
                MarkerSize = 4.5,
                ItemsSource = points.ToArray(),
            };
    }
}
