using System.Globalization;
using System.Net;
using System.Text;
using static PoissonStats.Common.Text;

namespace PoissonStats.Reporting;

/// <summary>
/// A self-contained page: a summary, the histogram of p-values, plots of the flagged results, and a sortable table.
/// </summary>
internal static class HtmlReport
{
    private const int MostPlots = 50;
    private const string EmptyCell = "<td></td>";

    private static readonly string[] Titles =
    [
        "Name",
        "Statistic",
        "PValue",
        "GlobalPValue",
        "QValue",
        "Verdict",
        "Flagged",
        "Message",
    ];

    public static string Of(IEnumerable<ReportRow> results)
    {
        ReportRow[] rows = [.. results.OrderByDescending(row => row.Flagged).ThenBy(row => row.Log10PValue ?? 1)];
        double[] pValues = [.. rows.Select(row => row.Log10PValue).OfType<double>().Select(log => Math.Pow(10, log))];
        ReportRow[] flagged = [.. rows.Where(row => row.Flagged)];

        var body = new StringBuilder(Summary(rows.Length, flagged.Length, failed: rows.Length - pValues.Length));
        AppendPlots(body, pValues, flagged);
        AppendTable(body, rows);
        using var template = new StreamReader(typeof(HtmlReport).Assembly.GetManifestResourceStream("Report.html")!);
        return template.ReadToEnd().Replace("<!-- body -->", body.ToString(), StringComparison.Ordinal);
    }

    private static string Summary(int all, int flagged, int failed)
    {
        string results = all == 1 ? "result" : "results";
        return Invariant(
            $"<p id=\"summary\">{all:N0} {results}: <b>{flagged:N0} flagged</b>, {failed:N0} failed.</p>\n"
        );
    }

    private static void AppendPlots(StringBuilder body, double[] pValues, ReportRow[] flagged)
    {
        var distinct = flagged.DistinctBy(row => ResultFigures.Key(row.Source), ReferenceEqualityComparer.Instance);
        string[] plots = [.. distinct.SelectMany(Images).Take(MostPlots)];
        if (pValues.Length > 0)
        {
            body.Append("<div class=\"plots\">");
            body.Append(Image(ResultFigures.PValues(pValues), "Histogram of the p-values"));
            body.AppendJoin("", plots);
            body.Append("</div>\n");
        }

        if (plots.Length == MostPlots)
        {
            body.Append(Invariant($"<p>Only the worst {MostPlots} are plotted.</p>\n"));
        }
    }

    private static void AppendTable(StringBuilder body, ReportRow[] rows)
    {
        body.Append("<table><thead><tr>");
        body.AppendJoin("", Titles.Select(title => $"<th><button>{title}</button></th>"));
        body.Append("</tr></thead><tbody>\n");
        body.AppendJoin('\n', rows.Select(Row));
        body.Append("\n</tbody></table>");
    }

    private static string Row(ReportRow row)
    {
        string start = row.Flagged ? "<tr class=\"flagged\">" : "<tr>";
        string[] cells =
        [
            NameCell(row),
            NumberCell(row.Statistic, "F2"),
            PValueCell(row),
            NumberCell(row.GlobalPValue, "g3", row.GlobalIsUpperBound),
            NumberCell(row.QValue, "g3", row.IsUpperBound),
            TextCell(row.Verdict),
            TextCell(row.Flagged ? "yes" : ""),
            TextCell(row.Message),
        ];
        return start + string.Concat(cells) + "</tr>";
    }

    private static string NameCell(ReportRow row)
    {
        string file = row.Path is null ? "" : $" <small>{Escape(Path.GetFileName(row.Path))}</small>";
        return $"<td title=\"{Escape(row.Path)}\">{Escape(row.Name)}{file}</td>";
    }

    private static string PValueCell(ReportRow row)
    {
        if (row.Log10PValue is not { } log)
        {
            return EmptyCell;
        }

        double p = Math.Pow(10, log);
        string shown = log < -300 ? Invariant($"1e{log:F0}") : Invariant($"{p:g3}");
        return SortedCell(log, shown, row.IsUpperBound);
    }

    private static string NumberCell(double? value, string format, bool isBound = false)
    {
        if (value is not { } number)
        {
            return EmptyCell;
        }

        return SortedCell(number, number.ToString(format, CultureInfo.InvariantCulture), isBound);
    }

    private static string SortedCell(double key, string shown, bool isBound)
    {
        string mark = isBound ? "&lt;" : "";
        return Invariant($"<td data-key=\"{key:R}\">{mark}{shown}</td>");
    }

    private static string TextCell(string? text) => $"<td>{Escape(text)}</td>";

    private static string Escape(string? text) => WebUtility.HtmlEncode(text) ?? "";

    private static IEnumerable<string> Images(ReportRow row) =>
        ResultFigures.Of(row.Source).Select(figure => Image(figure, row.Name));

    // As an image, a figure's ids and text cannot touch the page.
    private static string Image(Figure figure, string description)
    {
        string svg = Figure.Stack([figure]);
        string encoded = Convert.ToBase64String(Encoding.UTF8.GetBytes(svg));
        return $"<img alt=\"{Escape(description)}\" src=\"data:image/svg+xml;base64,{encoded}\">";
    }
}
