using System.Management.Automation;
using PoissonStats.Binding;

namespace PoissonStats.Commands;

/// <summary>Fails a Pester test, or ends a script, where Test-CountFit would give $false.</summary>
/// <remarks>
/// <para>Input that cannot be judged, and no input at all, fail too: an assertion never passes unchecked.</para>
/// </remarks>
/// <example>
/// <code>
/// Assert-CountFit good-fit.csv -FreeParameters 2 -Because 'the calibration source is a power law'
/// 'Reached only if the fit is acceptable.'
/// </code>
/// <para>Guards the rest of a script.</para>
/// </example>
[Cmdlet(VerbsLifecycle.Assert, "CountFit", DefaultParameterSetName = PipelineSet)]
[OutputType(typeof(void))]
public sealed class AssertCountFitCommand : GateCmdlet
{
    private bool judged;

    /// <summary>Why the fit should be acceptable, for the failure's message.</summary>
    [Parameter]
    public string? Because { get; set; }

    private protected override void Conclude(string place, string? rejection)
    {
        judged = true;
        if (rejection is not null)
        {
            string reason = string.IsNullOrWhiteSpace(Because) ? "" : $", because {Because}";
            throw new CountDataException(
                "FitRejected",
                $"Expected the fit of {place} to be acceptable{reason}, but {rejection}."
            );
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
