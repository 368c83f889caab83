using System.Management.Automation;
using PoissonStats.Binding;
using PoissonStats.Goodness.Cash;

namespace PoissonStats.Commands;

/// <summary>Gives the residuals of each bin: plain, as z-score, as deviance, and as randomised quantile.</summary>
/// <remarks>
/// <para>
/// At low counts only QuantileResidual is standard normal under a right model. Bins with neither counts nor model are
/// left out. Model includes the background; where that has errors, they enter all but Residual.
/// </para>
/// </remarks>
/// <example>
/// <code>Get-CountResidual scattered-fit.csv | Sort-Object QuantileResidual -Bottom 3</code>
/// <para>Lists the three largest excesses.</para>
/// </example>
[Cmdlet(VerbsCommon.Get, "CountResidual", DefaultParameterSetName = PipelineSet)]
[OutputType(typeof(BinResidual))]
public sealed class GetCountResidualCommand : DataCmdlet
{
    /// <summary>The seed that randomises the quantile residuals. By default it comes from the data.</summary>
    [Parameter]
    [StrictNumber(typeof(long))]
    public long? Seed { get; set; }

    private protected override void Process(CountData data)
    {
        IEnumerable<BinResidual> bins = Residuals.Of(data, Seed);
        Warn(CashCaveats.Join(data, [.. CashCaveats.OfBins(data)]));
        foreach (BinResidual bin in bins)
        {
            WriteObject(bin);
        }
    }
}
