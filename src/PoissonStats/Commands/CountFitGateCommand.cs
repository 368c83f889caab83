using System.Management.Automation;
using PoissonStats.Binding;

namespace PoissonStats.Commands;

/// <summary>Gives $false for each fit that is rejected, and $true for each other.</summary>
/// <remarks>
/// <para>
/// A dataset is judged as by Get-CashStatistic, and a χ² fit of values that are not counts as by Get-Chi2Statistic. A
/// joint fit from Invoke-CountFit gives one value, from the verdict of Measure-SimultaneousFit. What cannot be judged
/// gives an error and no value.
/// </para>
/// <para>
/// Several inputs give several values, and so does a table with several groups. PowerShell takes any list of two or
/// more as true, so test them with -notcontains $false, or use Assert-CountFit.
/// </para>
/// </remarks>
/// <example>
/// <code>Test-CountFit good-fit.csv -FreeParameters 2</code>
/// <para>Gives True.</para>
/// </example>
/// <example>
/// <code>(Test-CountFit good-fit.csv, scattered-fit.csv -FreeParameters 2) -notcontains $false</code>
/// <para>Gives one answer for several inputs: False.</para>
/// </example>
/// <example>
/// <code>
/// Get-Item good-fit.csv, scattered-fit.csv |
///     Where-Object { -not ($_ | Test-CountFit -FreeParameters 2) } | Select-Object Name
/// </code>
/// <para>Lists the files whose fit is rejected.</para>
/// </example>
[Cmdlet(VerbsDiagnostic.Test, "CountFit", DefaultParameterSetName = PipelineSet)]
[OutputType(typeof(bool))]
public sealed class TestCountFitCommand : GateCmdlet
{
    private protected override void Conclude(string place, string? rejection) => WriteObject(rejection is null);
}
