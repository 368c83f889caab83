using System.Management.Automation;
using PoissonStats.Binding;

namespace PoissonStats.Commands;

/// <summary>Draws new data from the model of a dataset or fit.</summary>
/// <remarks>
/// <para>
/// Counts are drawn as Poisson counts with a new background, and are regrouped by the original's minimum counts, also
/// where the file grouped them to under 15. Values with measured errors are drawn as Gaussian values, less any
/// background, and keep their errors and bins.
/// </para>
/// <para>
/// The draws keep the response. Their Model is the truth, so judge them with no free parameters or fit them anew.
/// </para>
/// </remarks>
/// <example>
/// <code>Invoke-CountSimulation good-fit.csv -Repeat 3 -Seed 1 | Get-CashStatistic</code>
/// <para>Judges three datasets whose model is right.</para>
/// </example>
[Cmdlet(VerbsLifecycle.Invoke, "CountSimulation", DefaultParameterSetName = PipelineSet)]
[OutputType(typeof(CountData))]
public sealed class InvokeCountSimulationCommand : DataCmdlet
{
    private long draws;

    /// <summary>The number of draws from each dataset; 1 by default.</summary>
    [Parameter]
    [StrictNumber(typeof(int))]
    [ValidateRange(1, int.MaxValue)]
    public int Repeat { get; set; } = 1;

    /// <summary>The log-normal scatter of each bin's mean about the model: 0.05 for 5%.</summary>
    [Parameter]
    [StrictNumber]
    public double SystematicFraction { get; set; }

    /// <summary>Makes the draws repeatable. By default they are new each time.</summary>
    [Parameter]
    [StrictNumber(typeof(long))]
    public long Seed { get; set; } = Random.Shared.NextInt64();

    private protected override bool KeepsArrays => true;

    private protected override void Process(CountData data)
    {
        var simulation = new CountSimulation(data, SystematicFraction);
        var progress = new ProgressRecord(1, $"Simulating {data.Name}", "Drawing");
        long shown = Environment.TickCount64;
        for (int i = 0; i < Repeat; i++)
        {
            string name = Repeat == 1 ? data.Name : $"{data.Name}-{i + 1}";
            long stream = draws;
            draws++;
            WriteObject(simulation.Draw(Seed, stream) with { Name = name });
            if (Environment.TickCount64 - shown > 250)
            {
                shown = Environment.TickCount64;
                progress.PercentComplete = (int)(100L * i / Repeat);
                WriteProgress(progress);
            }
        }

        if (progress.PercentComplete >= 0)
        {
            progress.RecordType = ProgressRecordType.Completed;
            WriteProgress(progress);
        }
    }
}
