using System.Globalization;
using System.IO.Compression;
using System.Net;
using System.Text;
using static PoissonStats.Common.Text;

namespace PoissonStats.Reporting;

/// <summary>The parts that the pages of a report share. All text is escaped here.</summary>
internal static class Html
{
    private const string EmptyCell = "<td></td>";

    private const string Legend =
        "PValue is the chance of a result as extreme if the model is right. The global p allows for the number of "
        + "results or trials. QValue is the share of false flags to expect if all down to this one are flagged.";

    public static string Page(string body)
    {
        using var template = new StreamReader(typeof(Html).Assembly.GetManifestResourceStream("Report.html")!);
        return template.ReadToEnd().Replace("<!-- body -->", body, StringComparison.Ordinal);
    }

    public static string Escape(string? text) => WebUtility.HtmlEncode(text) ?? "";

    /// <summary>Nothing, if there is no text.</summary>
    public static string Element(string tag, string? text, string? style = null)
    {
        string start = style is null ? tag : $"{tag} class=\"{style}\"";
        return string.IsNullOrEmpty(text) ? "" : $"<{start}>{Escape(text)}</{tag}>";
    }

    public static string Summary(Report report)
    {
        int all = report.Rows.Count;
        int flagged = report.Count(RowOutcome.Flagged);
        int failed = report.Count(RowOutcome.Failed);
        string results = all == 1 ? "result" : "results";
        return Invariant(
            $"<p id=\"summary\">{all:N0} {results}: <b>{flagged:N0} flagged</b>, {failed:N0} failed.</p>\n"
        );
    }

    /// <summary>Of the p-values that count; nothing, if there is none.</summary>
    public static string Histogram(Report report)
    {
        IEnumerable<double?> logs = report.Rows.Where(row => row.IsCurrent).Select(row => row.Log10PValue);
        double[] pValues = [.. logs.OfType<double>().Select(log => Math.Pow(10, log))];
        return pValues.Length == 0 ? "" : Image(ResultFigures.PValues(pValues), "Histogram of the p-values");
    }

    public static string Table(string style, IEnumerable<string> titles, IEnumerable<string> rows)
    {
        string head = string.Concat(titles.Select(title => $"<th><button>{title}</button></th>"));
        string body = string.Join('\n', rows);
        return Element("p", Legend, "legend")
            + $"\n<table class=\"{style}\"><thead><tr>{head}</tr></thead><tbody>\n{body}\n</tbody></table>";
    }

    public static string TextCell(string? text) => $"<td>{Escape(text)}</td>";

    /// <summary>The statistic, the p-value, the global one and the q-value.</summary>
    public static string NumberCells(ReportRow row) =>
        NumberCell(row.Statistic, "F2")
        + (row.Log10PValue is { } log ? SortedCell(log, ReportWording.PValue(log), row.IsUpperBound) : EmptyCell)
        + NumberCell(row.GlobalPValue, "g3", row.GlobalIsUpperBound)
        + NumberCell(row.QValue, "g3", row.IsUpperBound);

    public static IEnumerable<string> Images(ReportRow row) =>
        ResultFigures.Of(row.Source).Select(figure => Image(figure, row.Label));

    /// <summary>Compressed, for the page's script to unpack when they come into view.</summary>
    public static IEnumerable<string> PackedImages(ReportRow row) =>
        ResultFigures
            .Of(row.Source)
            .Select(figure => $"<img alt=\"{Escape(row.Label)}\" data-gzip=\"{Pack(figure)}\">");

    private static string Pack(Figure figure)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            gzip.Write(Svg(figure));
        }

        return Convert.ToBase64String(packed.ToArray());
    }

    private static byte[] Svg(Figure figure) => Encoding.UTF8.GetBytes(Figure.Stack([figure]));

    private static string NumberCell(double? value, string format, bool isBound = false) =>
        value is { } number
            ? SortedCell(number, number.ToString(format, CultureInfo.InvariantCulture), isBound)
            : EmptyCell;

    private static string SortedCell(double key, string shown, bool isBound)
    {
        string mark = isBound ? "&lt;" : "";
        return Invariant($"<td data-key=\"{key:R}\">{mark}{shown}</td>");
    }

    // As an image, a figure's ids and text cannot touch the page.
    private static string Image(Figure figure, string description)
    {
        string encoded = Convert.ToBase64String(Svg(figure));
        return $"<img alt=\"{Escape(description)}\" src=\"data:image/svg+xml;base64,{encoded}\">";
    }
}
