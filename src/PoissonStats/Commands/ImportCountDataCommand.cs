using System.Management.Automation;
using PoissonStats.Binding;

namespace PoissonStats.Commands;

/// <summary>Reads counts from tables, workbooks, QDP files and FITS spectra.</summary>
/// <remarks>
/// <para>The content tells the format, gzipped or not. The default view shows what was understood: check it once for each new kind of file.</para>
/// <para>Tables have columns named Counts and, as needed, Model, Error, Group, and Low and High or a centre such as Energy. Each value of Group gives one dataset.</para>
/// <para>A QDP file gives one dataset for each block. Blocks are spectra, but also further panels of the plot, such as residuals: pick with Select-Object -First or -Index. Give -Exposure to turn counts/s/keV back into counts.</para>
/// <para>An OGIP spectrum comes with the response, effective area and background that it names, without its bad channels, and in its own grouping.</para>
/// </remarks>
/// <example>
/// <code>Import-CountData good-fit.csv</code>
/// <para>Shows the format, columns, bins and range that were read.</para>
/// </example>
/// <example>
/// <code>Import-CountData joint-fit.csv | Select-Object Name, Bins, TotalCounts</code>
/// <para>Gives one dataset for each group of the table.</para>
/// </example>
/// <example>
/// <code>Import-CountData source.pha -Range 0.5, 7 -MinimumCounts 20</code>
/// <para>Reads a spectrum with its response and background, from 0.5 to 7 keV, in bins of at least 20 counts.</para>
/// </example>
[Cmdlet(VerbsData.Import, "CountData", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(CountData))]
public sealed class ImportCountDataCommand : PoissonCmdlet
{
    private ImportOptions? options;

    /// <summary>The files to read. Wildcards are allowed.</summary>
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = nameof(Path))]
    [SupportsWildcards]
    public string[]? Path { get; set; }

    /// <summary>The files to read, with no character taken as a wildcard.</summary>
    [Parameter(Mandatory = true, ValueFromPipelineByPropertyName = true, ParameterSetName = nameof(LiteralPath))]
    [Alias("PSPath")]
    public string[]? LiteralPath { get; set; }

    /// <summary>The low and high end of the range to keep, in the data's unit. Bins that overlap it are kept.</summary>
    [Parameter]
    [StrictNumber(typeof(double[]))]
    public double[]? Range { get; set; }

    /// <summary>Ranges to leave out, as pairs of low and high.</summary>
    [Parameter]
    [StrictNumber(typeof(double[]))]
    public double[]? ExcludeRange { get; set; }

    /// <summary>Drops a spectrum's own grouping.</summary>
    [Parameter]
    public SwitchParameter Ungrouped { get; set; }

    /// <summary>Joins neighbouring bins until each has this many counts.</summary>
    [Parameter]
    [StrictNumber]
    public double? MinimumCounts { get; set; }

    /// <summary>Joins neighbouring bins until each has this many background counts.</summary>
    [Parameter]
    [StrictNumber]
    public double? MinimumBackgroundCounts { get; set; }

    /// <summary>Bins a spectrum to its resolution and counts, after Kaastra and Bleeker (2016).</summary>
    [Parameter]
    public SwitchParameter OptimalBinning { get; set; }

    /// <summary>A response file to use in place of the one that the spectrum names.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Response { get; set; }

    /// <summary>An effective-area file to use in place of the one that the spectrum names.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Arf { get; set; }

    /// <summary>A background spectrum to use in place of the one that the spectrum names.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Background { get; set; }

    /// <summary>Leaves out the background.</summary>
    [Parameter]
    public SwitchParameter NoBackground { get; set; }

    /// <summary>Leaves out the response and the effective area.</summary>
    [Parameter]
    public SwitchParameter NoResponse { get; set; }

    /// <summary>The exposure in seconds that turns rates into counts. QDP values, and columns whose unit is per energy, are also multiplied by the bin width.</summary>
    [Parameter]
    [StrictNumber]
    public double? Exposure { get; set; }

    /// <summary>The data group to put all the datasets in, for a simultaneous fit.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Group { get; set; }

    /// <summary>The name of a table's column of counts.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? CountsColumn { get; set; }

    /// <summary>The name of a table's column of model values.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? ModelColumn { get; set; }

    /// <summary>The name of a table's column of Gaussian errors.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? ErrorColumn { get; set; }

    /// <summary>The name of a table's column of group names.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? GroupColumn { get; set; }

    /// <inheritdoc/>
    protected override void BeginProcessing() => Guard(null, () => options = BindOptions());

    /// <inheritdoc/>
    protected override void ProcessRecord()
    {
        foreach (string file in ResolveFiles(Path ?? LiteralPath ?? [], literal: Path is null))
        {
            Guard(file, () =>
            {
                IReadOnlyList<CountData> datasets = CountDataReader.Read(file, options);
                foreach (string? warning in datasets.Select(data => data.Origin?.Warning).Distinct())
                {
                    Warn(warning);
                }

                WriteObject(datasets, enumerateCollection: true);
            });
        }
    }

    private static (double Low, double High)[] Pairs(double[] values, string parameter) =>
        values.Length % 2 == 0 && values.Chunk(2).All(pair => pair[0] < pair[1])
            ? [.. values.Chunk(2).Select(pair => (pair[0], pair[1]))]
            : throw new ArgumentException($"-{parameter} takes the low and then the high end of a range, as in -{parameter} 0.5, 7.");

    private ImportOptions BindOptions()
    {
        if ((NoBackground && Background is not null) || (NoResponse && (Response ?? Arf) is not null))
        {
            throw new ArgumentException("-NoBackground contradicts -Background, and -NoResponse contradicts -Response and -Arf. Give one or the other.");
        }

        return new ImportOptions
        {
            Range = Range is null ? null
                : Pairs(Range, nameof(Range)) is [var range] ? range
                : throw new ArgumentException("-Range takes two numbers. Leave out parts of it with -ExcludeRange."),
            ExcludeRanges = Pairs(ExcludeRange ?? [], nameof(ExcludeRange)),
            Ungrouped = Ungrouped,
            MinimumCounts = MinimumCounts,
            MinimumBackgroundCounts = MinimumBackgroundCounts,
            OptimalBinning = OptimalBinning,
            Response = FilePath(Response),
            Arf = FilePath(Arf),
            Background = FilePath(Background),
            NoBackground = NoBackground,
            NoResponse = NoResponse,
            Exposure = Exposure,
            Group = Group,
            CountsColumn = CountsColumn,
            ModelColumn = ModelColumn,
            ErrorColumn = ErrorColumn,
            GroupColumn = GroupColumn,
        };
    }

    private string? FilePath(string? path) => path is null ? null : GetUnresolvedProviderPathFromPSPath(path);
}
