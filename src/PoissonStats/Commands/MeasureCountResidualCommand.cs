using System.Management.Automation;
using PoissonStats.Binding;

namespace PoissonStats.Commands;

/// <summary>Tests the shape and the order of the residuals: Kolmogorov–Smirnov, Anderson–Darling and runs.</summary>
/// <remarks>
/// <para>
/// The tests run on randomised quantile residuals, which are standard normal at any count level. The runs test finds
/// trends that C cannot see. None of them allows for fitted parameters, so on a fitted model they reject less often
/// than stated.
/// </para>
/// </remarks>
/// <example>
/// <code>Measure-CountResidual good-fit.csv, scattered-fit.csv</code>
/// <para>Shows that the second sample scatters too widely, without a trend.</para>
/// </example>
[Cmdlet(VerbsDiagnostic.Measure, "CountResidual", DefaultParameterSetName = PipelineSet)]
[OutputType(typeof(ResidualSummary))]
public sealed class MeasureCountResidualCommand : DataCmdlet
{
    /// <summary>The seed that randomises the quantile residuals. By default it comes from the data.</summary>
    [Parameter]
    [StrictNumber(typeof(long))]
    public long? Seed { get; set; }

    private protected override void Process(CountData data)
    {
        ResidualSummary result = Residuals.Measure(data, Seed);
        Warn(result.Warning);
        WriteObject(result);
    }
}
