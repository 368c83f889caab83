using System.Management.Automation;
using PoissonStats.Binding;

namespace PoissonStats.Commands;

/// <summary>Says whether a fit is acceptable, where it fails, and how large a misfit the data could hide.</summary>
/// <remarks>
/// <para>
/// One p-value combines three tests: of the model's broad shape, of the worst window of neighbouring bins, and of the
/// scatter from bin to bin. Get-CashStatistic makes only the last, and so passes most models of the wrong shape.
/// Nothing is simulated, with or without a background.
/// </para>
/// <para>
/// Counts are judged on their channels where those are known, and a fit with a background after a refit by
/// ShiftedPoisson; a warning says when that moves the parameters. A joint fit gives a result for each dataset;
/// Measure-SimultaneousFit -Test Combined gives one for the whole. Export-FitPlot draws a result.
/// </para>
/// </remarks>
/// <example>
/// <code>Import-CountData blackbody.pha -Range 0.5, 7 | Invoke-CountFit powerlaw | Measure-CountFit</code>
/// <para>Rejects a power law for a faint blackbody, which C alone passes.</para>
/// </example>
/// <example>
/// <code>Measure-CountFit scattered-fit.csv -FreeParameters 2 -Tolerance 0.06</code>
/// <para>Accepts a bright table whose model is right to 6%.</para>
/// </example>
[Cmdlet(VerbsDiagnostic.Measure, "CountFit", DefaultParameterSetName = PipelineSet)]
[OutputType(typeof(CombinedResult))]
public sealed class MeasureCountFitCommand : VerdictCmdlet
{
    /// <summary>
    /// The misfit of any shape to allow for, as a root mean square fraction of the model: 0.03 for an instrument that
    /// is calibrated to 3%.
    /// </summary>
    [Parameter]
    [StrictNumber]
    public double Tolerance { get; set; }

    /// <summary>Takes the p-value from so many simulated datasets, as a check.</summary>
    [Parameter]
    [StrictNumber(typeof(int))]
    public int? Simulations { get; set; }

    /// <summary>The seed of the draws. By default it comes from the data.</summary>
    [Parameter]
    [StrictNumber(typeof(long))]
    public long? Seed { get; set; }

    private protected override void Process(CountData data)
    {
        CombinedOptions options = CombinedOptions.Like(Options, Tolerance) with
        {
            Simulations = Simulations,
            Seed = Seed,
        };
        CombinedResult result = Simulations is null
            ? CombinedTest.Run(data, options)
            : RunWithProgress($"Simulating {data.Name}", report =>
                CombinedTest.Run(data, options with { Progress = report })
            );
        Warn(result.Warning);
        WriteObject(result);
    }
}
