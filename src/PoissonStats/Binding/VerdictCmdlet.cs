using System.Management.Automation;
using PoissonStats.Goodness;

namespace PoissonStats.Binding;

/// <summary>A data cmdlet that judges each dataset at a significance level.</summary>
public abstract class VerdictCmdlet : FittedDataCmdlet
{
    /// <summary>The scatter of the true means about the model to allow for: 0.05 for 5%.</summary>
    [Parameter]
    [StrictNumber]
    public double SystematicFraction { get; set; }

    /// <summary>The p-value below which the fit is rejected; 0.01 by default, and at most 0.5.</summary>
    [Parameter]
    [StrictNumber]
    [Fraction]
    public double SignificanceLevel { get; set; } = Verdicts.DefaultLevel;

    private protected CashOptions Options =>
        new()
        {
            FreeParameters = FreeParameters,
            SystematicFraction = SystematicFraction,
            SignificanceLevel = SignificanceLevel,
            Cancellation = Cancellation,
        };

    private protected CashResult Judge(CountData data, CashOptions options)
    {
        CashResult result = CashTest.Simulates(data, options) ? Simulate(data, options) : CashTest.Run(data, options);
        Warn(result.Warning);
        return result;
    }

    private CashResult Simulate(CountData data, CashOptions options) =>
        RunWithProgress($"Simulating {data.Name}", report => CashTest.Run(data, options with { Progress = report }));
}
