using System.Management.Automation;
using PoissonStats.Binding;

namespace PoissonStats.Commands;

/// <summary>Fails a Pester test, or ends a script, if Get-CashStatistic rejects a fit.</summary>
/// <remarks><para>Input that cannot be judged, and no input at all, fail too: an assertion never passes unchecked.</para></remarks>
/// <example><code>Assert-CountFit good-fit.csv -FreeParameters 2 -Because 'the calibration source is a power law'
/// 'Reached only if the fit is acceptable.'</code><para>Guards the rest of a script.</para></example>
[Cmdlet(VerbsLifecycle.Assert, "CountFit", DefaultParameterSetName = PipelineSet)]
[OutputType(typeof(void))]
public sealed class AssertCountFitCommand : VerdictCmdlet
{
    private bool judged;

    /// <summary>Why the fit should be acceptable, for the failure's message.</summary>
    [Parameter]
    public string? Because { get; set; }

    private protected override void Process(CountData data)
    {
        judged = true;
        CashResult result = Judge(data, Options);
        if (result.Verdict == Verdict.Rejected)
        {
            string reason = string.IsNullOrWhiteSpace(Because) ? "" : $", because {Because}";
            throw new CountDataException(
                "FitRejected",
                $"Expected the fit of {data.Place()} to be acceptable{reason}, but {result.FitStatistic} is {result.CStat:F1} against an expected {result.Expected:F1} ± {Math.Sqrt(result.Variance):F1}: p = {result.PValue:g3} ({result.Sigma:F1} sigma), under {SignificanceLevel}.");
        }
    }

    private protected override void Finish()
    {
        if (!judged)
        {
            throw new CountDataException("NoInput", $"Expected an acceptable fit, but got no data to judge.");
        }
    }

    private protected override void Report(ErrorRecord error) => ThrowTerminatingError(error);
}
