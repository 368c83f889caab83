using System.Globalization;
using System.Security;
using System.Xml;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace PoissonStats.Reporting;

/// <summary>A drawing in the project's one style, with panels stacked over a shared horizontal axis.</summary>
internal sealed class Figure
{
    public const int Width = 800;
    public const int Height = 500;

    public static readonly OxyColor Ink = OxyColor.FromRgb(60, 70, 85),
        Accent = OxyColor.FromRgb(213, 94, 0),
        Fill = OxyColor.FromRgb(120, 165, 205);

    private const string Font = "Helvetica, Arial, sans-serif";

    private readonly string title,
        subtitle;

    public Figure(string title, string subtitle, string axis, bool logarithmic = false)
    {
        (this.title, this.subtitle) = (title, subtitle);
        Model = new PlotModel
        {
            Background = OxyColors.White,
            DefaultFont = Font,
            Culture = CultureInfo.InvariantCulture,
            Padding = new(10, 54, 24, 10),
        };
        Model.Axes.Add(NewAxis(AxisPosition.Bottom, axis, logarithmic));
    }

    public PlotModel Model { get; }

    /// <summary>
    /// Whether a range is one of energies, and too wide for a linear axis. Times and channels stay linear.
    /// </summary>
    public static bool IsWideInEnergy(double low, double high, string? unit) =>
        low > 0 && high > 25 * low && unit?.EndsWith("eV", StringComparison.OrdinalIgnoreCase) == true;

    /// <summary>Adds a panel between two fractions of the height, and returns its axis.</summary>
    public Axis Panel(string title, double from = 0, double to = 1, bool logarithmic = false)
    {
        Axis axis = NewAxis(AxisPosition.Left, title, logarithmic);
        (
            axis.Key,
            axis.StartPosition,
            axis.EndPosition,
            axis.MinimumPadding,
            axis.MaximumPadding,
            axis.IntervalLength
        ) = (title, from, to, 0.04, 0.06, 35);
        Model.Axes.Add(axis);
        return axis;
    }

    public void Line(
        Axis panel,
        OxyColor color,
        IEnumerable<DataPoint> points,
        double thickness = 1.6,
        LineStyle style = LineStyle.Solid
    )
    {
        var line = new LineSeries
        {
            YAxisKey = panel.Key,
            Color = color,
            StrokeThickness = thickness,
            LineStyle = style,
        };
        line.Points.AddRange(points);
        Model.Series.Add(line);
    }

    /// <summary>Separate strokes. OxyPlot's own error bars cannot be asymmetric.</summary>
    public void Segments(
        Axis panel,
        OxyColor color,
        IEnumerable<(double X0, double Y0, double X1, double Y1)> segments,
        double thickness = 0.8
    ) =>
        Line(
            panel,
            color,
            segments.SelectMany(s => (DataPoint[])[new(s.X0, s.Y0), new(s.X1, s.Y1), DataPoint.Undefined]),
            thickness
        );

    public void Bars(Axis panel, IEnumerable<(double Low, double High, double Height)> bars)
    {
        var series = new RectangleBarSeries
        {
            YAxisKey = panel.Key,
            FillColor = Fill,
            StrokeColor = OxyColors.White,
        };
        foreach (var (low, high, height) in bars)
        {
            series.Items.Add(new(low, 0, high, height));
        }

        (panel.Minimum, panel.MinimumMajorStep, panel.MinimumMinorStep) = (0, 1, 1);
        Model.Series.Add(series);
    }

    private string ToSvg() =>
        new SvgExporter
        {
            Width = Width,
            Height = Height,
            IsDocument = false,
            UseVerticalTextAlignmentWorkaround = true,
        }.ExportToString(Model);

    /// <summary>One SVG document with the figures below each other.</summary>
    public static string Stack(IReadOnlyList<Figure> figures) =>
        $"<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{Width}\" height=\"{Height * figures.Count}\" viewBox=\"0 "
        + $"0 {Width} {Height * figures.Count}\">\n"
        + string.Concat(
            figures.Select(
                (figure, i) =>
                    $"<g transform=\"translate(0 "
                    + $"{i * Height})\">{WithOwnIds(figure.ToSvg(), i)}{Heading(figure.title, 22, 16)}{Heading(figure.subtitle, 42, 12)}</g>\n"
            )
        )
        + "</svg>\n";

    // OxyPlot's exporter lets a title and a subtitle overlap.
    private static string Heading(string text, int y, int size) =>
        $"<text x=\"{Width / 2}\" y=\"{y}\" font-size=\"{size}\" font-family=\"{Font}\" "
        + $"text-anchor=\"middle\">{SecurityElement.Escape(Plain(text))}</text>";

    // OxyPlot numbers the clip paths of every figure from 1.
    private static string WithOwnIds(string svg, int figure) =>
        svg[svg.IndexOf("<svg", StringComparison.Ordinal)..]
            .Replace("<clipPath id=\"", $"<clipPath id=\"f{figure}", StringComparison.Ordinal)
            .Replace("clip-path=\"url(#", $"clip-path=\"url(#f{figure}", StringComparison.Ordinal);

    // OxyPlot reads ^{ and _{ as markup, which a zero-width space undoes, and XML has no place for control characters.
    private static string Plain(string text) =>
        string.Concat(text.Take(110).Select(c => XmlConvert.IsXmlChar(c) && !char.IsControl(c) ? c : '\uFFFD'))
            .Replace("{", "\u200B{", StringComparison.Ordinal);

    private static Axis NewAxis(AxisPosition position, string title, bool logarithmic)
    {
        Axis axis = logarithmic ? new LogarithmicAxis() : new LinearAxis();
        (axis.Position, axis.Title, axis.AxisTitleDistance, axis.AxislineStyle) = (
            position,
            Plain(title),
            position == AxisPosition.Left ? 22 : 12,
            LineStyle.Solid
        );
        return axis;
    }
}
