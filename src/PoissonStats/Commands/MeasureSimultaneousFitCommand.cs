using System.Management.Automation;
using PoissonStats.Binding;
using PoissonStats.Goodness;

namespace PoissonStats.Commands;

/// <summary>Judges a joint fit of several observations, and names those that the model fails.</summary>
/// <remarks>
/// <para>
/// One bad observation hardly moves the statistic of a large joint fit (Kühnel et al. 2016), so each group is also
/// judged alone, as Get-CashStatistic would. A group fails when its p-value, corrected for the number of groups, is
/// below the significance level. The fit is rejected when a group fails or the p-value of the whole is below the level,
/// so its false alarms can reach twice the level. TooGood is corrected in the same way, so a group that is Rejected or
/// TooGood alone can be Acceptable here; a simulated group needs enough -Simulations to reach the stricter level.
/// </para>
/// <para>
/// With -Test Combined each dataset is judged as by Measure-CountFit, without simulation. The p-value of the whole then
/// comes from the worst groups, so that its false alarms stay near the level, and a failed group has a Cause and a
/// Finding.
/// </para>
/// <para>
/// All input gives one result, and none if any dataset is bad. Datasets with the same Group are one group; any other is
/// its own. The chi-square values are the paper's; the p-values rest on them only where the data are not whole counts.
/// Groups with a background are simulated.
/// </para>
/// <para>
/// At low counts the p-value of the whole errs towards acceptance, unless the input is a C fit from Invoke-CountFit,
/// which brings the gradient of its global parameters.
/// </para>
/// <para>
/// StackedResiduals sums the residuals of all datasets, which shows features too weak for any one. Where grids differ,
/// each bin goes whole into a common coarser grid.
/// </para>
/// </remarks>
/// <example>
/// <code>Measure-SimultaneousFit joint-fit.csv -GroupParameters 1 -GlobalParameters 1</code>
/// <para>Finds the bad group in a fit with one normalisation for each group and a shared slope.</para>
/// </example>
/// <example>
/// <code>
/// (Measure-SimultaneousFit joint-fit.csv -GroupParameters 1 -GlobalParameters 1).StackedResiduals |
///     Sort-Object ZScore -Bottom 3
/// </code>
/// <para>The three largest excesses in the stacked residuals.</para>
/// </example>
[Cmdlet(VerbsDiagnostic.Measure, "SimultaneousFit", DefaultParameterSetName = PipelineSet)]
[OutputType(typeof(SimultaneousFitResult))]
public sealed class MeasureSimultaneousFitCommand : DataCmdlet
{
    private readonly List<CountData> datasets = [];

    /// <summary>
    /// How many parameters were fitted to each group alone: one number for all, or one for each group in the order of
    /// the input; 0 by default. A fit knows its own.
    /// </summary>
    [Parameter]
    [StrictNumber(typeof(int[]))]
    [ValidateRange(0, int.MaxValue)]
    public int[] GroupParameters { get; set; } = [0];

    /// <summary>
    /// How many parameters were fitted to all groups together; 0 by default. A joint fit knows its own.
    /// </summary>
    [Parameter]
    [StrictNumber(typeof(int))]
    [ValidateRange(0, int.MaxValue)]
    public int GlobalParameters { get; set; }

    /// <summary>
    /// The p-value below which the whole fit is rejected, and the global p-value below which a group fails; 0.01 by
    /// default, and at most 0.5.
    /// </summary>
    [Parameter]
    [StrictNumber]
    [Fraction]
    public double SignificanceLevel { get; set; } = Verdicts.DefaultLevel;

    /// <summary>
    /// The draws for each group that has a background. By default they stop at 50 hits or 10,000 draws.
    /// </summary>
    [Parameter]
    [StrictNumber(typeof(int))]
    public int? Simulations { get; set; }

    /// <summary>The seed of the draws. By default it comes from the data.</summary>
    [Parameter]
    [StrictNumber(typeof(long))]
    public long? Seed { get; set; }

    /// <summary>
    /// Cash, the default, judges by the fit statistic alone, and misses most wrong shapes. Combined judges as
    /// Measure-CountFit does.
    /// </summary>
    [Parameter]
    public GoodnessTest Test { get; set; }

    /// <summary>The misfit of any shape to allow for: 0.03 for 3%. It implies -Test Combined.</summary>
    [Parameter]
    [StrictNumber]
    public double Tolerance { get; set; }

    private protected override void Process(CountData data) => datasets.Add(data);

    private protected override void Inspect(CountData data)
    {
        WarnIfOverruled(nameof(GroupParameters), data, data.Fit?.FreeParameters, GroupParameters);
        WarnIfOverruled(nameof(GlobalParameters), data, data.Fit?.GlobalParameters, GlobalParameters);
    }

    private protected override void Finish()
    {
        // A verdict that left out a bad dataset would pass for one on the whole fit.
        if (HadErrors)
        {
            return;
        }

        var options = new SimultaneousOptions
        {
            GroupParameters = GroupParameters,
            GlobalParameters = GlobalParameters,
            SignificanceLevel = SignificanceLevel,
            Simulations = Simulations,
            Seed = Seed,
            Test = ChosenGoodness.Of(MyInvocation, Test, Tolerance),
            Tolerance = Tolerance,
            Cancellation = Cancellation,
        };
        SimultaneousFitResult result = RunWithProgress("Judging the groups", report =>
            SimultaneousFit.Measure(datasets, options with { Progress = report })
        );
        Warn(result.Warning);
        WriteObject(result);
    }
}
