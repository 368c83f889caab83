using System.Globalization;
using System.Security;
using System.Text;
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

    public static readonly OxyColor Ink = OxyColor.FromRgb(60, 70, 85);
    public static readonly OxyColor Accent = OxyColor.FromRgb(213, 94, 0);
    public static readonly OxyColor Fill = OxyColor.FromRgb(120, 165, 205);

    private const string Font = "Helvetica, Arial, sans-serif";

    private readonly string title;
    private readonly string subtitle;

    public Figure(string title, string subtitle, string axis, bool logarithmic = false)
    {
        this.title = title;
        this.subtitle = subtitle;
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
        axis.Key = title;
        axis.StartPosition = from;
        axis.EndPosition = to;
        axis.MinimumPadding = 0.04;
        axis.MaximumPadding = 0.06;
        axis.IntervalLength = 35;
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
    )
    {
        List<DataPoint> points = [];
        foreach (var (x0, y0, x1, y1) in segments)
        {
            points.Add(new DataPoint(x0, y0));
            points.Add(new DataPoint(x1, y1));
            points.Add(DataPoint.Undefined);
        }

        Line(panel, color, points, thickness);
    }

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

        panel.Minimum = 0;
        panel.MinimumMajorStep = 1;
        panel.MinimumMinorStep = 1;
        Model.Series.Add(series);
    }

    /// <summary>One SVG document with the figures below each other.</summary>
    public static string Stack(IReadOnlyList<Figure> figures)
    {
        int height = Height * figures.Count;
        var svg = new StringBuilder(
            $"<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{Width}\" height=\"{height}\" "
                + $"viewBox=\"0 0 {Width} {height}\">\n"
        );
        for (int i = 0; i < figures.Count; i++)
        {
            svg.Append(figures[i].ToGroup(i));
        }

        svg.Append("</svg>\n");
        return svg.ToString();
    }

    private string ToGroup(int position)
    {
        var exporter = new SvgExporter
        {
            Width = Width,
            Height = Height,
            IsDocument = false,
            UseVerticalTextAlignmentWorkaround = true,
        };
        string drawing = WithOwnIds(exporter.ExportToString(Model), position);
        string headings = Heading(title, y: 22, size: 16) + Heading(subtitle, y: 42, size: 12);
        int top = position * Height;
        return $"<g transform=\"translate(0 {top})\">{drawing}{headings}</g>\n";
    }

    // OxyPlot's exporter lets a title and a subtitle overlap.
    private static string Heading(string text, int y, int size)
    {
        const int Middle = Width / 2;
        string escaped = SecurityElement.Escape(Plain(text));
        return $"<text x=\"{Middle}\" y=\"{y}\" font-size=\"{size}\" font-family=\"{Font}\" "
            + $"text-anchor=\"middle\">{escaped}</text>";
    }

    // OxyPlot numbers the clip paths of every figure from 1.
    private static string WithOwnIds(string svg, int figure) =>
        svg[svg.IndexOf("<svg", StringComparison.Ordinal)..]
            .Replace("<clipPath id=\"", $"<clipPath id=\"f{figure}", StringComparison.Ordinal)
            .Replace("clip-path=\"url(#", $"clip-path=\"url(#f{figure}", StringComparison.Ordinal);

    // OxyPlot reads ^{ and _{ as markup, which a zero-width space undoes, and XML has no place for control characters.
    private static string Plain(string text)
    {
        static char Printable(char c) => XmlConvert.IsXmlChar(c) && !char.IsControl(c) ? c : '\uFFFD';
        string printable = string.Concat(text.Take(135).Select(Printable));
        return printable.Replace("{", "\u200B{", StringComparison.Ordinal);
    }

    private static Axis NewAxis(AxisPosition position, string title, bool logarithmic)
    {
        Axis axis = logarithmic ? new LogarithmicAxis() : new LinearAxis();
        axis.Position = position;
        axis.Title = Plain(title);
        axis.AxisTitleDistance = position == AxisPosition.Left ? 22 : 12;
        axis.AxislineStyle = LineStyle.Solid;
        return axis;
    }
}
