using System.Management.Automation;
using PoissonStats.Binding;

namespace PoissonStats.Commands;

/// <summary>Gives $false for each fit that Get-CashStatistic rejects, and $true for each other.</summary>
/// <remarks><para>A dataset that cannot be judged gives an error and no value.</para></remarks>
/// <example><code>Test-CountFit good-fit.csv -FreeParameters 2</code><para>Gives True.</para></example>
/// <example><code>Get-Item good-fit.csv, scattered-fit.csv | Where-Object { -not ($_ | Test-CountFit -FreeParameters 2) } | Select-Object Name</code><para>Lists the files whose fit is rejected.</para></example>
[Cmdlet(VerbsDiagnostic.Test, "CountFit", DefaultParameterSetName = PipelineSet)]
[OutputType(typeof(bool))]
public sealed class TestCountFitCommand : VerdictCmdlet
{
    private protected override void Process(CountData data) => WriteObject(Judge(data, Options).Verdict != Verdict.Rejected);
}
