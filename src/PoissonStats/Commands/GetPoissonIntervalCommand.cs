using System.Management.Automation;
using PoissonStats.Binding;

namespace PoissonStats.Commands;

/// <summary>Gives confidence limits on the mean behind an observed number of counts.</summary>
/// <remarks>
/// <para>
/// The exact limits are the means that would give this many counts or more (the lower limit), and this many or fewer
/// (the upper), with the probability left out. Counts are whole numbers, so the limits cover the true mean at least as
/// often as stated, and at low counts more often.
/// </para>
/// <para>The default is the central interval of 1 sigma, 68.3%. No background is subtracted.</para>
/// </remarks>
/// <example>
/// <code>Get-PoissonInterval 0, 1, 10</code>
/// <para>Error bars for three bins.</para>
/// </example>
/// <example>
/// <code>Get-PoissonInterval -Counts 0 -Confidence 0.95 -OneSided</code>
/// <para>With nothing seen, the 95% upper limit is 3.0 counts.</para>
/// </example>
/// <example>
/// <code>Import-Csv faint-fit.csv | Select-Object -First 5 | Get-PoissonInterval -Method Gehrels</code>
/// <para>Gehrels' approximate limits for rows with a Counts column.</para>
/// </example>
[Cmdlet(VerbsCommon.Get, "PoissonInterval")]
[OutputType(typeof(PoissonIntervalResult))]
public sealed class GetPoissonIntervalCommand : ScalarCmdlet
{
    /// <summary>The observed counts: whole numbers up to 1e15. Each gets its own result.</summary>
    [Parameter(Position = 0)]
    [StrictNumber(typeof(double[]))]
    public double[]? Counts { get; set; }

    /// <summary>The confidence of the central interval or, with OneSided, of each limit.</summary>
    [Parameter]
    [StrictNumber]
    [Fraction]
    public double? Confidence { get; set; }

    /// <summary>
    /// The confidence in sigmas, up to 37; 1 by default. Each limit leaves out the normal tail beyond it, with or
    /// without OneSided.
    /// </summary>
    [Parameter]
    [StrictNumber]
    public double? Sigma { get; set; }

    /// <summary>Makes each limit hold by itself at the confidence, as an upper limit should.</summary>
    [Parameter]
    public SwitchParameter OneSided { get; set; }

    /// <summary>
    /// Exact (the default), or the approximations of Gehrels (1986), which warn where they are off by over 10%.
    /// </summary>
    [Parameter]
    public PoissonIntervalMethod Method { get; set; }

    private protected override string MainParameter => nameof(Counts);

    /// <inheritdoc/>
    protected override void BeginProcessing() => Guard(null, CheckTypedArguments);

    private protected override void Process()
    {
        foreach (double counts in List(nameof(Counts)))
        {
            Cancellation.ThrowIfCancellationRequested();
            PoissonIntervalResult result = Limits(counts);
            Warn(result.Warning);
            WriteObject(result with { Name = RowName });
        }
    }

    private void CheckTypedArguments()
    {
        RequireAtMostOne(nameof(Confidence), nameof(Sigma));

        // Bad typed arguments end the command before any input is read.
        Limits(0);
    }

    private PoissonIntervalResult Limits(double counts) =>
        Choose(nameof(Confidence), nameof(Sigma)) switch
        {
            nameof(Confidence) => PoissonInterval.AtConfidence(counts, Number(nameof(Confidence)), OneSided, Method),
            nameof(Sigma) => PoissonInterval.AtSigma(counts, Number(nameof(Sigma)), OneSided, Method),
            _ => PoissonInterval.AtSigma(counts, 1, OneSided, Method),
        };
}
