using System.Management.Automation;
using PoissonStats.Binding;

namespace PoissonStats.Commands;

/// <summary>Writes datasets or fits to a CSV file that Import-CountData reads back to the last bit.</summary>
/// <remarks>
/// <para>
/// The file has one row for each bin, with its edges, counts, model, error and background, and the dataset's group,
/// name, unit and exposure. A table cannot hold a response or the parameters of a fit; a warning says so.
/// </para>
/// <para>
/// A name that starts with =, +, - or @ gets a leading apostrophe, so that a spreadsheet does not run it.
/// Import-CountData removes it.
/// </para>
/// <para>The file is written whole or not at all.</para>
/// </remarks>
/// <example>
/// <code>Import-CountData faint-fit.csv -MinimumCounts 5 | Export-CountData rebinned.csv -Force</code>
/// <para>Saves a table in wider bins, replacing any earlier file.</para>
/// </example>
[Cmdlet(VerbsData.Export, "CountData", SupportsShouldProcess = true)]
[OutputType(typeof(void))]
public sealed class ExportCountDataCommand : PoissonCmdlet
{
    private readonly List<CountData> datasets = [];
    private string file = "";

    /// <summary>The file to write. No character is taken as a wildcard.</summary>
    [Parameter(Mandatory = true, Position = 0)]
    [Alias("LiteralPath")]
    public string Path { get; set; } = "";

    /// <summary>The datasets or fits to write.</summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    public PSObject[] InputObject { get; set; } = [];

    /// <summary>Replaces the file if it exists.</summary>
    [Parameter]
    public SwitchParameter Force { get; set; }

    /// <inheritdoc/>
    protected override void BeginProcessing() => OrStop(CheckDestination);

    /// <inheritdoc/>
    protected override void ProcessRecord() => OrStop(() => datasets.AddRange(InputObject.SelectMany(DatasetsOf)));

    /// <inheritdoc/>
    protected override void EndProcessing()
    {
        if (ShouldProcess(file))
        {
            OrStop(() => Warn(CountDataWriter.Write(file, datasets, Force)));
        }
    }

    private static IReadOnlyList<CountData> DatasetsOf(PSObject item) =>
        item.BaseObject switch
        {
            CountData data => [data],
            CountFit result => result.Datasets(),
            _ => throw new CountDataException(
                "UnknownInput",
                $"A {item.TypeNames[0]} is neither a dataset nor a fit, so nothing was written. "
                    + $"Use Export-Csv for other results."
            ),
        };

    private void CheckDestination()
    {
        file = Files.FullName(SessionState, Path);
        CountDataWriter.RequireWritable(file, Force);
    }

    // There is one file, so any fault ends the command: a file that lacks a dataset would pass for complete.
    private void OrStop(Action action)
    {
        try
        {
            action();
        }
        catch (CountDataException fault)
        {
            ThrowTerminatingError(new ErrorRecord(fault, fault.ErrorId, ErrorCategory.WriteError, Path));
        }
    }
}
