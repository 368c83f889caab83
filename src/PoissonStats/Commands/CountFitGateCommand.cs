using System.Management.Automation;
using PoissonStats.Binding;

namespace PoissonStats.Commands;

/// <summary>Gives $false for each fit that is rejected, and $true for each other.</summary>
/// <remarks>
/// <para>
/// With -Test Combined a dataset is judged as by Measure-CountFit. By default it is judged as by Get-CashStatistic, or
/// Get-Chi2Statistic for a χ² fit of values that are not counts, with a warning if it passes although the combined test
/// rejects it below 1e-4. A joint fit from Invoke-CountFit gives one value, from the verdict of
/// Measure-SimultaneousFit. What cannot be judged gives an error and no value.
/// </para>
/// <para>
/// Several inputs give several values, and so does a table with several groups. PowerShell takes any list of two or
/// more as true, so give -All, or use Assert-CountFit.
/// </para>
/// </remarks>
/// <example>
/// <code>Test-CountFit good-fit.csv -FreeParameters 2</code>
/// <para>Gives True.</para>
/// </example>
/// <example>
/// <code>Test-CountFit good-fit.csv, scattered-fit.csv -FreeParameters 2 -Test Combined -All</code>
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
    private bool? allPassed;

    /// <summary>
    /// Gives one value for all the input: $true only if there is some, and every fit was judged and passed.
    /// </summary>
    [Parameter]
    public SwitchParameter All { get; set; }

    private protected override void Conclude(string place, string? rejection)
    {
        allPassed = allPassed != false && rejection is null;
        if (!All)
        {
            WriteObject(rejection is null);
        }
    }

    private protected override void Finish()
    {
        if (All)
        {
            Warn(allPassed is null && !HadErrors ? "There was no data to judge." : null);
            WriteObject(allPassed == true && !HadErrors);
        }
    }
}
