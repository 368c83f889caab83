using System.Net;
using System.Text;
using static PoissonStats.Common.Text;

namespace PoissonStats.Reporting;

/// <summary>One line of a report. Without a p-value it is a failure.</summary>
internal sealed record ReportRow(
    string Name,
    string? Path,
    double? Statistic,
    double? Log10PValue,
    double? GlobalPValue,
    double? QValue,
    string? Verdict,
    bool Flagged,
    string? Message,
    object Source
)
{
    public bool IsUpperBound { get; init; }

    public bool GlobalIsUpperBound { get; init; }
}

/// <summary>
/// A self-contained page: a summary, the histogram of p-values, plots of the flagged results, and a sortable table.
/// </summary>
internal static class HtmlReport
{
    private const int MostPlots = 50;

    public static string Of(IEnumerable<ReportRow> results)
    {
        ReportRow[] rows = [.. results.OrderByDescending(row => row.Flagged).ThenBy(row => row.Log10PValue ?? 1)];
        double[] pValues = [.. rows.Select(row => row.Log10PValue).OfType<double>().Select(log => Math.Pow(10, log))];
        ReportRow[] flagged = [.. rows.Where(row => row.Flagged)];
        string[] plots =
        [
            .. flagged
                .DistinctBy(row => ResultFigures.Key(row.Source), ReferenceEqualityComparer.Instance)
                .SelectMany(row => ResultFigures.Of(row.Source).Select(figure => Image(figure, row.Name)))
                .Take(MostPlots),
        ];

        var body = new StringBuilder(
            Invariant(
                $"<p id=\"summary\">{rows.Length:N0} {(rows.Length == 1 ? "result" : "results")}: "
                    + $"<b>{flagged.Length:N0} flagged</b>, {rows.Length - pValues.Length:N0} failed.</p>\n"
            )
        );
        body.Append(
            pValues.Length > 0
                ? $"<div "
                    + $"class=\"plots\">{Image(ResultFigures.PValues(pValues), "Histogram of the p-values")}{string.Concat(plots)}</div>\n"
                : ""
        );
        body.Append(plots.Length == MostPlots ? $"<p>Only the worst {MostPlots} are plotted.</p>\n" : "");
        body.Append("<table><thead><tr>");
        body.AppendJoin(
            "",
            (
                (string[])["Name", "Statistic", "PValue", "GlobalPValue", "QValue", "Verdict", "Flagged", "Message"]
            ).Select(title => $"<th><button>{title}</button></th>")
        );
        body.Append("</tr></thead><tbody>\n").AppendJoin('\n', rows.Select(Row)).Append("\n</tbody></table>");
        using var template = new StreamReader(typeof(HtmlReport).Assembly.GetManifestResourceStream("Report.html")!);
        return template.ReadToEnd().Replace("<!-- body -->", body.ToString(), StringComparison.Ordinal);
    }

    private static string Row(ReportRow row)
    {
        string p = row.Log10PValue is not { } log
            ? "<td></td>"
            : Invariant(
                $"<td "
                    + $"data-key=\"{log:R}\">{Mark(row.IsUpperBound)}{(log < -300 ? Invariant($"1e{log:F0}") : Invariant($"{Math.Pow(10, log):g3}"))}</td>"
            );
        string file = row.Path is null ? "" : $" <small>{Text(Path.GetFileName(row.Path))}</small>";
        return $"<tr{(row.Flagged ? " class=\"flagged\"" : "")}><td "
            + $"title=\"{Text(row.Path)}\">{Text(row.Name)}{file}</td>{Number(row.Statistic, "F2")}{p}{Number(row.GlobalPValue, "g3", row.GlobalIsUpperBound)}{Number(row.QValue, "g3", row.IsUpperBound)}"
            + $"<td>{Text(row.Verdict)}</td><td>{(row.Flagged ? "yes" : "")}</td><td>{Text(row.Message)}</td></tr>";
    }

    private static string Mark(bool isBound) => isBound ? "&lt;" : "";

    private static string Number(double? value, string format, bool isBound = false) =>
        value is { } number
            ? Invariant(
                $"<td "
                    + $"data-key=\"{number:R}\">{Mark(isBound)}{number.ToString(format, System.Globalization.CultureInfo.InvariantCulture)}</td>"
            )
            : "<td></td>";

    private static string Text(string? text) => WebUtility.HtmlEncode(text) ?? "";

    // As an image, a figure's ids and text cannot touch the page.
    private static string Image(Figure figure, string description) =>
        $"<img alt=\"{Text(description)}\" "
        + $"src=\"data:image/svg+xml;base64,{Convert.ToBase64String(Encoding.UTF8.GetBytes(Figure.Stack([figure])))}\">";
}
