using System.Management.Automation;
using PoissonStats.Binding;

namespace PoissonStats.Commands;

/// <summary>Makes a dataset from arrays.</summary>
/// <remarks>
/// <para>
/// Every array has one finite number for each bin. Negative and fractional counts are allowed, for data with Gaussian
/// errors; Poisson statistics refuse them.
/// </para>
/// </remarks>
/// <example>
/// <code>New-CountData -Counts 3, 0, 5, 2 -Model 2.5, 1.1, 4.2, 2.9 -Name trial</code>
/// <para>Makes a dataset of four bins with their model.</para>
/// </example>
/// <example>
/// <code>New-CountData -Counts 12, 7, 4 -Low 1, 2, 3 -High 2, 3, 4</code>
/// <para>Gives the bins edges. Without them a fit takes each bin as 1 wide, centred on its number.</para>
/// </example>
[Cmdlet(VerbsCommon.New, "CountData")]
[OutputType(typeof(CountData))]
public sealed class NewCountDataCommand : PoissonCmdlet
{
    /// <summary>The observed value of each bin.</summary>
    [Parameter(Mandatory = true, Position = 0)]
    [StrictNumber(typeof(double[]))]
    public double[] Counts { get; set; } = [];

    /// <summary>The counts that the model predicts in each bin.</summary>
    [Parameter(Position = 1)]
    [StrictNumber(typeof(double[]))]
    public double[]? Model { get; set; }

    /// <summary>The Gaussian error of each bin.</summary>
    [Parameter]
    [StrictNumber(typeof(double[]))]
    public double[]? Error { get; set; }

    /// <summary>The lower edge of each bin.</summary>
    [Parameter]
    [StrictNumber(typeof(double[]))]
    public double[]? Low { get; set; }

    /// <summary>The upper edge of each bin.</summary>
    [Parameter]
    [StrictNumber(typeof(double[]))]
    public double[]? High { get; set; }

    /// <summary>The name shown in results and messages. The default is the group, or else "data".</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Name { get; set; }

    /// <summary>The data group that the dataset belongs to in a simultaneous fit.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Group { get; set; }

    /// <inheritdoc/>
    protected override void ProcessRecord() => Guard(Name, () => WriteObject(Create()));

    // A script may go on to change its arrays.
    private static double[]? Copy(double[]? values) => values?.ToArray();

    private CountData Create()
    {
        string name = Name ?? Group ?? "data";
        return CountData.Create([.. Counts], Copy(Model), Copy(Error), Copy(Low), Copy(High), name, Group);
    }
}
