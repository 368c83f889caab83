using System.Management.Automation;
using PoissonStats.Binding;

namespace PoissonStats.Commands;

/// <summary>Tells whether a model fitted to counts is acceptable, by Cash's statistic C.</summary>
/// <remarks>
/// <para>
/// The default method compares C with its distribution given the fit, so that a stated 5% is 5% at low counts too.
/// Under 30 counts in all, or with hundreds of bins to a count, it is approximate, and warns. Say with -FreeParameters
/// how many parameters were fitted; the model should be the one that minimises C.
/// </para>
/// <para>
/// Data with a background are judged by W, or by PGStat where it has errors, always through simulation. A fit by
/// ShiftedPoisson is refitted by that statistic first.
/// </para>
/// <para>
/// Groups that were chosen from the counts and include some under 15 are judged on the channels under them. With a
/// background they stay if a minimum of counts explains them, and each draw is grouped to it.
/// </para>
/// <para>A sub-range that Select-CountData took from a fit is judged given the whole fit.</para>
/// <para>
/// A published fit needs only its C, degrees of freedom and total counts, typed or as properties of piped rows. It is
/// compared with χ², which holds only if nearly every bin has 10 counts or more; a lower mean is refused.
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
/// <example>
/// <code>Get-CashStatistic -CStat 1023.5 -DegreesOfFreedom 753 -TotalCounts 583609</code>
/// <para>Gives the p-value of a published fit.</para>
/// </example>
[Cmdlet(VerbsCommon.Get, "CashStatistic", DefaultParameterSetName = PipelineSet)]
[OutputType(typeof(CashResult))]
public sealed class GetCashStatisticCommand : VerdictCmdlet
{
    private const string SummarySet = "Summary";

    /// <summary>A published fit's C.</summary>
    [Parameter(Mandatory = true, ParameterSetName = SummarySet)]
    [StrictNumber]
    [ValidateRange(0.0, double.MaxValue)]
    public double CStat { get; set; }

    /// <summary>Its bins less its free parameters.</summary>
    [Parameter(Mandatory = true, ParameterSetName = SummarySet)]
    [StrictNumber(typeof(int))]
    [ValidateRange(1, int.MaxValue)]
    public int DegreesOfFreedom { get; set; }

    /// <summary>The sum of the counts that it fitted.</summary>
    [Parameter(Mandatory = true, ParameterSetName = SummarySet)]
    [StrictNumber]
    [ValidateRange(1.0, double.MaxValue)]
    public double TotalCounts { get; set; }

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

    /// <inheritdoc/>
    protected override void ProcessRecord()
    {
        if (ParameterSetName == SummarySet)
        {
            Guard(null, () => Process(new PipedSummary("summary", CStat, DegreesOfFreedom, TotalCounts)));
        }
        else
        {
            base.ProcessRecord();
        }
    }

    private protected override void Process(CountData data) => WriteObject(Judge(data, Bind()));

    private protected override void ProcessOther(PSObject item)
    {
        if (PipedSummary.Of(item) is { } summary)
        {
            Process(summary);
        }
        else
        {
            base.ProcessOther(item);
        }
    }

    private void Process(PipedSummary fit)
    {
        CashResult result = CashTest.RunOnSummary(fit.CStat, fit.DegreesOfFreedom, fit.TotalCounts, Bind(), fit.Name);
        Warn(result.Warning);
        WriteObject(result);
    }

    private CashOptions Bind()
    {
        if (Simulations is not null && Method != CashMethod.Simulation && IsTyped(nameof(Method)))
        {
            throw new ArgumentException($"-Simulations has no meaning with -Method {Method}.");
        }

        CashMethod method = Simulations is null ? Method : CashMethod.Simulation;
        return Options with { Method = method, Simulations = Simulations, Seed = Seed };
    }
}
