using System.Management.Automation;

namespace PoissonStats.Binding;

/// <summary>A data cmdlet whose result depends on how many parameters were fitted.</summary>
public abstract class FittedDataCmdlet : DataCmdlet
{
    /// <summary>How many parameters were fitted to get the model; 0 by default. A fit knows its own number.</summary>
    [Parameter]
    [StrictNumber(typeof(int))]
    [ValidateRange(0, int.MaxValue)]
    public int FreeParameters { get; set; }

    private protected override void Inspect(CountData data) =>
        WarnIfOverruled(nameof(FreeParameters), data, data.Fit?.FreeParameters, FreeParameters);
}
