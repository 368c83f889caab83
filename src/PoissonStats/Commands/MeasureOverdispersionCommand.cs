using System.Management.Automation;
using PoissonStats.Binding;
using PoissonStats.Goodness.Overdispersion;

namespace PoissonStats.Commands;

/// <summary>
/// Measures the systematic error of a fit: how far the data scatter about the model beyond Poisson noise.
/// </summary>
/// <remarks>
/// <para>
/// SystematicFraction estimates the scatter, with a confidence interval; pass it to Get-CashStatistic to allow for it.
/// DesignFraction is Bonamente's (2023) allowance that makes the fit acceptable. It is not the scatter, and is often
/// far larger.
/// </para>
/// <para>
/// A published fit needs only its C, degrees of freedom and total counts, typed or as properties of piped rows, if it
/// has 10 counts per bin or more.
/// </para>
/// </remarks>
/// <example>
/// <code>Measure-Overdispersion scattered-fit.csv -FreeParameters 2</code>
/// <para>Recovers the 5% scatter that this sample was simulated with.</para>
/// </example>
/// <example>
/// <code>Measure-Overdispersion -CStat 1023.5 -DegreesOfFreedom 753 -TotalCounts 583609</code>
/// <para>Works from the summary of a published fit.</para>
/// </example>
[Cmdlet(VerbsDiagnostic.Measure, "Overdispersion", DefaultParameterSetName = PipelineSet)]
[OutputType(typeof(OverdispersionResult))]
public sealed class MeasureOverdispersionCommand : FittedDataCmdlet
{
    private const string SummarySet = "Summary";

    private readonly List<OverdispersionSums> parts = [];

    /// <summary>The fit's C.</summary>
    [Parameter(Mandatory = true, ParameterSetName = SummarySet)]
    [StrictNumber]
    [ValidateRange(0.0, double.MaxValue)]
    public double CStat { get; set; }

    /// <summary>The fit's bins less its free parameters.</summary>
    [Parameter(Mandatory = true, ParameterSetName = SummarySet)]
    [StrictNumber(typeof(int))]
    [ValidateRange(1, int.MaxValue)]
    public int DegreesOfFreedom { get; set; }

    /// <summary>The sum of the counts that were fitted.</summary>
    [Parameter(Mandatory = true, ParameterSetName = SummarySet)]
    [StrictNumber]
    [ValidateRange(1.0, double.MaxValue)]
    public double TotalCounts { get; set; }

    /// <summary>
    /// How many standard deviations above its mean the design value puts C; 2.33 (one-sided 99%) by default.
    /// </summary>
    [Parameter]
    [StrictNumber]
    public double Beta { get; set; } = Overdispersion.DefaultBeta;

    /// <summary>The confidence of the interval on SystematicFraction; 0.9 by default.</summary>
    [Parameter]
    [StrictNumber]
    [Fraction]
    public double Confidence { get; set; } = Overdispersion.DefaultConfidence;

    /// <summary>Gives one result for all input.</summary>
    [Parameter]
    public SwitchParameter Combine { get; set; }

    /// <inheritdoc/>
    protected override void ProcessRecord()
    {
        if (ParameterSetName == SummarySet)
        {
            Guard(null, () => Add(OverdispersionSums.Of("summary", CStat, DegreesOfFreedom, TotalCounts)));
        }
        else
        {
            base.ProcessRecord();
        }
    }

    private protected override void Process(CountData data) => Add(OverdispersionSums.Of(data, FreeParameters));

    private protected override void ProcessOther(PSObject item)
    {
        if (!Rows.TryGet(item, nameof(CStat), out _))
        {
            base.ProcessOther(item);
            return;
        }

        string name = Rows.Text(item, "Name") ?? "summary";
        if (Rows.Choice<FitStatistic>(item, nameof(FitStatistic)) == FitStatistic.WStat)
        {
            throw new CountDataException(
                "BadSummary",
                $"{name}: W does not follow χ², so its summary gives no scatter. Pipe the fit itself."
            );
        }

        double Number(string property) => Numbers.ToDouble(Rows.Property(item, property), $"{name}: {property}");
        long nu = Numbers.ToWhole(Rows.Property(item, nameof(DegreesOfFreedom)), $"{name}: {nameof(DegreesOfFreedom)}");
        Add(OverdispersionSums.Of(name, Number(nameof(CStat)), int.CreateSaturating(nu), Number(nameof(TotalCounts))));
    }

    private protected override void Finish()
    {
        if (parts.Count == 0)
        {
            return;
        }

        if (HadErrors)
        {
            Warn("The combined result leaves out the input that gave errors.");
        }

        Write(parts);
    }

    private void Add(OverdispersionSums part)
    {
        if (Combine)
        {
            parts.Add(part);
        }
        else
        {
            Write([part]);
        }
    }

    private void Write(IReadOnlyList<OverdispersionSums> sums)
    {
        OverdispersionResult result = Overdispersion.Combine(sums, Beta, Confidence);
        Warn(result.Warning);
        WriteObject(result);
    }
}
