using System.Management.Automation;
using PoissonStats.Binding;

namespace PoissonStats.Commands;

/// <summary>Tells whether a model fitted to counts is acceptable, by Cash's statistic C.</summary>
/// <remarks>
/// <para>
/// The default method compares C with its distribution given the fit, so that a stated 5% is 5% however few counts each
/// bin holds. Under 30 counts in all it is approximate, and warns. Say with -FreeParameters how many parameters were
/// fitted; the model should be the one that minimises C.
/// </para>
/// <para>
/// Data with a background are judged by W, or by PGStat where it has errors, always through simulation. A fit by
/// ShiftedPoisson is refitted by that statistic first.
/// </para>
/// <para>
/// Groups that were chosen from the counts and include some under 15 are judged on the channels under them. With a
/// background they stay if a minimum of counts explains them, and each draw is grouped to it.
/// </para>
/// <para>A simulated p-value that no draw reached has IsUpperBound, shown as &lt;.</para>
/// </remarks>
/// <example>
/// <code>Get-CashStatistic good-fit.csv, scattered-fit.csv -FreeParameters 2</code>
/// <para>Judges two tables of counts and model.</para>
/// </example>
/// <example>
/// <code>Get-CashStatistic scattered-fit.csv -FreeParameters 2 -SystematicFraction 0.05</code>
/// <para>Allows the true means to scatter by 5% about the model.</para>
/// </example>
/// <example>
/// <code>Get-CashStatistic good-fit.csv -FreeParameters 2 -Method Simulation -Simulations 999 -Seed 1</code>
/// <para>Checks the p-value by simulation.</para>
/// </example>
/// <example>
/// <code>Get-CashStatistic -Counts 12, 9, 15, 7, 11 -Model 10, 10, 10, 10, 10</code>
/// <para>Tests a model that was fixed in advance.</para>
/// </example>
[Cmdlet(VerbsCommon.Get, "CashStatistic", DefaultParameterSetName = PipelineSet)]
[OutputType(typeof(CashResult))]
public sealed class GetCashStatisticCommand : VerdictCmdlet
{
    /// <summary>
    /// Calibrated (the default), Kaastra (for a model fixed in advance), Chi2 (for high counts) or Simulation.
    /// </summary>
    [Parameter]
    public CashMethod Method { get; set; }

    /// <summary>
    /// The number of draws, from 19 to 10 million; it implies -Method Simulation. By default they stop at 50 hits or
    /// 10,000 draws.
    /// </summary>
    [Parameter]
    [StrictNumber(typeof(int))]
    public int? Simulations { get; set; }

    /// <summary>
    /// The seed of the draws. By default it comes from the data, so that a verdict never changes between runs.
    /// </summary>
    [Parameter]
    [StrictNumber(typeof(long))]
    public long? Seed { get; set; }

    private protected override void Process(CountData data)
    {
        if (Simulations is not null && Method != CashMethod.Simulation && IsTyped(nameof(Method)))
        {
            throw new ArgumentException($"-Simulations has no meaning with -Method {Method}.");
        }

        CashMethod method = Simulations is null ? Method : CashMethod.Simulation;
        CashOptions options = Options with { Method = method, Simulations = Simulations, Seed = Seed };
        WriteObject(Judge(data, options));
    }
}
