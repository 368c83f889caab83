using System.Management.Automation;
using PoissonStats.Binding;
using PoissonStats.Data;
using PoissonStats.Goodness;
using PoissonStats.Reporting;

namespace PoissonStats.Commands;

/// <summary>Writes results or audit records as one self-contained HTML page, worst first.</summary>
/// <remarks>
/// <para>The page has the histogram of the p-values, a sortable table, and plots of up to 50 flagged fits where the input
/// holds their data. Audit records bring their own flag; other results are flagged when rejected, or when their global
/// p-value is under 0.01. Each dataset of a fit is judged as Get-CashStatistic would, or by χ² if it holds no counts.
/// A p-value that is only a bound is marked &lt;.</para>
/// </remarks>
/// <example><code>Invoke-FitAudit good-fit.csv, scattered-fit.csv -FreeParameters 2 -OutputDirectory morning |
///     Import-FitAudit | Export-FitReport report.html | Select-Object Name</code><para>Reports on an audit.</para></example>
[Cmdlet(VerbsData.Export, "FitReport", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportFitReportCommand : DrawingCmdlet
{
    private static readonly string[] StatisticNames = ["CStat", "DeltaC", "Statistic", "Chi2"];

    private readonly List<ReportRow> rows = [];

    private protected override string[] Extensions => [".html", ".htm"];

    private protected override void Add(PSObject item)
    {
        if (item.BaseObject is CountFit fit)
        {
            rows.AddRange([.. fit.Datasets().Select(data => Row(PSObject.AsPSObject(Judge(data)), data))]);
            return;
        }

        rows.Add(Row(item, item.BaseObject));
        rows.AddRange(
            (item.BaseObject as SimultaneousFitResult)?.Groups.Select(group => Row(PSObject.AsPSObject(group), group))
                ?? []
        );
    }

    private protected override string? Render() => rows.Count == 0 ? null : HtmlReport.Of(rows);

    private object Judge(CountData data) =>
        data.NeedsChi2()
            ? Chi2Test.Run(data, Chi2Method.Gaussian)
            : CashTest.Run(data, new() { Cancellation = Cancellation });

    private static ReportRow Row(PSObject item, object source)
    {
        string name = Rows.Text(item, "Name") ?? item.BaseObject.GetType().Name;
        if (!Rows.TryGet(item, "PValue", out _))
        {
            throw new CountDataException(
                "UnknownInput",
                $"{name} has no PValue to report. Judge it first, as with Get-CashStatistic."
            );
        }

        double? Number(string property) =>
            Rows.Text(item, property) is null
                ? null
                : Numbers.ToDouble(Rows.Property(item, property), $"{name}: {property}");
        double? log =
                Number("Log10PValue") ?? (Number("PValue") is { } p ? Math.Log10(p == 0 ? double.Epsilon : p) : null),
            global = Number("GlobalPValue");
        if (log is not (null or <= 0))
        {
            throw new CountDataException("NotAProbability", $"{name}: the p-value does not lie between 0 and 1.");
        }

        string? verdict = Rows.Choice<Verdict>(item, "Verdict")?.ToString()
            ?? Rows.Text(item, "Verdict")
            ?? Rows.Choice<AuditStatus>(item, "Status")?.ToString()
            ?? Rows.Text(item, "Status");
        bool flagged =
            bool.TryParse(Rows.Text(item, "Flagged"), out bool own) ? own
            : verdict is null ? global < Verdicts.DefaultLevel
            : verdict == nameof(Verdict.Rejected);
        double? statistic = StatisticNames.Select(Number).FirstOrDefault(value => value is not null);
        return new(
            name,
            Rows.Text(item, "Path"),
            statistic,
            log,
            global,
            Number("QValue"),
            verdict,
            flagged,
            Rows.Text(item, "Message") ?? Rows.Text(item, "Warning"),
            source
        )
        {
            IsUpperBound = Rows.IsTrue(item, "IsUpperBound"),
            GlobalIsUpperBound = Rows.IsTrue(item, "GlobalIsUpperBound"),
        };
    }
}
