using System.Management.Automation;
using PoissonStats.Binding;
using PoissonStats.Data;

namespace PoissonStats.Commands;

/// <summary>Gives p-values and critical values of the chi-square distribution widened by a systematic error.</summary>
/// <remarks>
/// <para>
/// The overdispersed chi-square (Bonamente 2023) is a chi-square plus an independent normal of mean 0, so it also
/// covers negative values. Give the normal's standard deviation as SystematicSigma, or as SystematicFraction f with
/// LineCounts n, which gives 2 f sqrt(n).
/// </para>
/// <para>
/// The result is the exact tail of that distribution. As a test of a line on data that really scatter by f, it gives
/// far more false alarms than it states; Compare-CountFit has the calibrated p-value.
/// </para>
/// </remarks>
/// <example>
/// <code>
/// Get-OverdispersedChi2Probability -Statistic 6.6 -DegreesOfFreedom 1 -SystematicFraction 0.058 -LineCounts 800
/// </code>
/// <para>A line with a plain p-value of 0.01 has 0.06 once a systematic error of 5.8% is allowed for.</para>
/// </example>
/// <example>
/// <code>Get-OverdispersedChi2Probability -Confidence 0.99 -DegreesOfFreedom 2 -SystematicSigma 5</code>
/// <para>The value that the statistic exceeds once in a hundred times.</para>
/// </example>
[Cmdlet(VerbsCommon.Get, "OverdispersedChi2Probability")]
[OutputType(typeof(OverdispersedChi2Result))]
public sealed class GetOverdispersedChi2ProbabilityCommand : ScalarCmdlet
{
    /// <summary>The value of the statistic, such as C or the improvement in C.</summary>
    [Parameter(Position = 0)]
    [StrictNumber]
    [ValidateRange(-OverdispersedChi2.MaxStatistic, OverdispersedChi2.MaxStatistic)]
    public double? Statistic { get; set; }

    /// <summary>Solves for the statistic that is not exceeded with this probability.</summary>
    [Parameter]
    [StrictNumber]
    [Fraction]
    public double? Confidence { get; set; }

    /// <summary>The degrees of freedom, from 1 to 1e8.</summary>
    [Parameter(Position = 1)]
    [StrictNumber(typeof(int))]
    [ValidateRange(1, OverdispersedChi2.MaxDegreesOfFreedom)]
    public int? DegreesOfFreedom { get; set; }

    /// <summary>
    /// The standard deviation that the systematic error adds to the statistic. 0 gives the plain chi-square.
    /// </summary>
    [Parameter]
    [StrictNumber]
    [ValidateRange(0, OverdispersedChi2.MaxSigma)]
    public double? SystematicSigma { get; set; }

    /// <summary>The systematic error as a fraction of the counts in each bin.</summary>
    [Parameter]
    [StrictNumber]
    [ValidateRange(0.0, 1.0)]
    public double? SystematicFraction { get; set; }

    /// <summary>The counts in the bins that the line covers.</summary>
    [Parameter]
    [StrictNumber]
    [ValidateRange(0, DataChecks.MaxCounts)]
    public double? LineCounts { get; set; }

    private protected override string MainParameter => nameof(Statistic);

    /// <inheritdoc/>
    protected override void BeginProcessing() => Guard(null, CheckTypedArguments);

    private protected override void Process()
    {
        int dof = Whole(nameof(DegreesOfFreedom));
        double sigma = ReadSystematicSigma();
        bool solves = Choose(nameof(Statistic), nameof(Confidence)) == nameof(Confidence);
        OverdispersedChi2Result result = solves
            ? OverdispersedChi2.CriticalValue(Number(nameof(Confidence)), dof, sigma)
            : OverdispersedChi2.Evaluate(Number(nameof(Statistic)), dof, sigma);
        WriteObject(result with { Name = RowName });
    }

    private void CheckTypedArguments()
    {
        RequireAtMostOne(nameof(Statistic), nameof(Confidence));
        RequireAtMostOne(nameof(SystematicSigma), nameof(SystematicFraction));
        RequireAtMostOne(nameof(SystematicSigma), nameof(LineCounts));
    }

    private double ReadSystematicSigma() =>
        Choose(nameof(SystematicSigma), nameof(SystematicFraction), nameof(LineCounts)) switch
        {
            null => throw new ArgumentException(
                "The systematic error is missing. Give SystematicSigma, or SystematicFraction with LineCounts."
            ),
            nameof(SystematicSigma) => Number(nameof(SystematicSigma)),
            _ => OverdispersedChi2.SigmaOf(Number(nameof(SystematicFraction)), Number(nameof(LineCounts))),
        };
}
