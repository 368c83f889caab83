using System.Management.Automation;
using PoissonStats.Binding;
using PoissonStats.Numerics;
using PoissonStats.Significance;

namespace PoissonStats.Commands;

/// <summary>
/// Corrects a significance for the number of places that were searched, or finds the significance that a search needs.
/// </summary>
/// <remarks>
/// <para>
/// GlobalPValue is the binomial chance of at least k fluctuations as strong as the local one in N independent trials
/// (Bonamente 2019). Give PValue or Sigma to get the global value, or GlobalPValue or GlobalSigma to solve for the
/// local one. Sigmas are two-sided: 3 is 0.0027.
/// </para>
/// <para>
/// Give N as Trials, or let it be counted from Resolution with SearchRange, or with RestWavelength and RedshiftRange.
/// In a blind scan, where a line may lie anywhere, Resolution must be the line's Gaussian sigma and not its FWHM, which
/// gives about twice the stated false alarms.
/// </para>
/// <para>
/// Typed arguments win over piped properties. Of these the first of PValue, Sigma, GlobalPValue and GlobalSigma is
/// used, and Log10PValue stands in for a PValue that underflowed.
/// </para>
/// </remarks>
/// <example>
/// <code>Get-TrialsProbability -Sigma 5.2 -Trials 11</code>
/// <para>A 5.2 sigma line found in one of 11 places is worth 4.7 sigma.</para>
/// </example>
/// <example>
/// <code>Get-TrialsProbability -GlobalSigma 3 -RestWavelength 21.6 -RedshiftRange 0, 0.5 -Resolution 0.02</code>
/// <para>How strong an O VII line must be to reach 3 sigma in a search out to redshift 0.5.</para>
/// </example>
/// <example>
/// <code>Get-CashStatistic good-fit.csv, scattered-fit.csv -FreeParameters 2 | Get-TrialsProbability -Trials 20</code>
/// <para>Whether a poor fit is still surprising as one of 20.</para>
/// </example>
/// <example>
/// <code>0.0001, 0.003, 0.2 | Get-TrialsProbability -Trials 100 -AtLeast 2</code>
/// <para>The chance of two fluctuations as strong as the second best of these: 3.7%.</para>
/// </example>
[Cmdlet(VerbsCommon.Get, "TrialsProbability")]
[OutputType(typeof(TrialsResult))]
public sealed class GetTrialsProbabilityCommand : ScalarCmdlet
{
    private static readonly string[] Significances =
    [
        nameof(PValue),
        nameof(Sigma),
        nameof(GlobalPValue),
        nameof(GlobalSigma),
    ];

    private readonly List<Fluctuation> candidates = [];

    /// <summary>The local p-value: the chance of the fluctuation in one trial.</summary>
    [Parameter(Position = 0)]
    [StrictNumber]
    public double? PValue { get; set; }

    /// <summary>The local significance in two-sided sigmas. Its sign is ignored.</summary>
    [Parameter]
    [StrictNumber]
    public double? Sigma { get; set; }

    /// <summary>The global p-value for which to find the local one.</summary>
    [Parameter]
    [StrictNumber]
    public double? GlobalPValue { get; set; }

    /// <summary>The global significance, in two-sided sigmas, for which to find the local one.</summary>
    [Parameter]
    [StrictNumber]
    public double? GlobalSigma { get; set; }

    /// <summary>The number of independent trials, 1 or more. It need not be whole.</summary>
    [Parameter(Position = 1)]
    [StrictNumber]
    public double? Trials { get; set; }

    /// <summary>
    /// The width of one trial, in the unit of SearchRange or RestWavelength. For a blind scan give the line's sigma,
    /// not its FWHM.
    /// </summary>
    [Parameter]
    [StrictNumber]
    public double? Resolution { get; set; }

    /// <summary>The searched part of the spectrum, as one or more pairs low, high.</summary>
    [Parameter]
    [StrictNumber(typeof(double[]))]
    public double[]? SearchRange { get; set; }

    /// <summary>The rest wavelengths of the lines sought.</summary>
    [Parameter]
    [StrictNumber(typeof(double[]))]
    public double[]? RestWavelength { get; set; }

    /// <summary>
    /// The searched redshifts, as pairs low, high. A fixed redshift is a pair of equal numbers, and one trial for each
    /// line.
    /// </summary>
    [Parameter]
    [StrictNumber(typeof(double[]))]
    public double[]? RedshiftRange { get; set; }

    /// <summary>Parts of the observed spectrum that were not searched, as pairs low, high.</summary>
    [Parameter]
    [StrictNumber(typeof(double[]))]
    public double[]? ExcludeRange { get; set; }

    /// <summary>
    /// The number of fluctuations k, from 1 (the default) to 10,000. When it is typed, the piped candidates of each
    /// Name (or all without one) give one result, from their k-th smallest p-value.
    /// </summary>
    [Parameter]
    [StrictNumber(typeof(int))]
    [ValidateRange(1, PoissonStats.Trials.MaxAtLeast)]
    public int AtLeast { get; set; } = 1;

    private protected override string MainParameter => nameof(PValue);

    private bool CountsElements =>
        Resolution is not null
        || (SearchRange ?? RestWavelength ?? RedshiftRange ?? ExcludeRange) is not null
        || Choose(nameof(Trials)) is null;

    /// <inheritdoc/>
    protected override void BeginProcessing() => Guard(null, CheckTypedArguments);

    /// <inheritdoc/>
    protected override void EndProcessing()
    {
        foreach (RankedFluctuation ranked in Fluctuation.KthOfEachName(candidates, AtLeast))
        {
            GuardInput(ranked.Name, ranked.Name ?? "Piped candidates", () => WriteKth(ranked));
        }
    }

    private protected override void Process()
    {
        if (Choose(Significances) is not { } given)
        {
            throw new ArgumentException(
                "There is no significance to correct. Give one of PValue, Sigma, GlobalPValue and GlobalSigma."
            );
        }

        bool isGlobal = given is nameof(GlobalPValue) or nameof(GlobalSigma);
        Fluctuation fluctuation = ReadFluctuation(given, isGlobal);
        int k = Has(nameof(AtLeast)) ? Whole(nameof(AtLeast)) : 1;
        if (isGlobal)
        {
            Write(fluctuation.ToLocal(k));
        }
        else if (IsTyped(nameof(AtLeast)) && !IsTyped(given))
        {
            candidates.Add(fluctuation);
        }
        else
        {
            Write(fluctuation.ToGlobal(k));
        }
    }

    // Bad typed arguments end the command before any input is read.
    private void CheckTypedArguments()
    {
        RequireAtMostOne(Significances);
        RequireAtMostOne(nameof(Trials), nameof(SearchRange), nameof(RestWavelength));
        RequireAtMostOne(nameof(Trials), nameof(SearchRange), nameof(RedshiftRange));
        RequireAtMostOne(nameof(Trials), nameof(Resolution));
        RequireAtMostOne(nameof(Trials), nameof(ExcludeRange));
        if (Resolution is double resolution)
        {
            ResolutionElements.RequireResolution(resolution);
        }

        if (Choose(Significances) is { } typed)
        {
            ReadProbability(typed);
        }

        bool hasSearch = SearchRange is not null || (RestWavelength is not null && RedshiftRange is not null);
        if (Trials is not null || (Resolution is not null && hasSearch))
        {
            PoissonStats.Trials.RequireTrials(CountTrials(), AtLeast);
        }
    }

    private Fluctuation ReadFluctuation(string given, bool isGlobal)
    {
        string boundFlag = isGlobal ? nameof(TrialsResult.GlobalIsUpperBound) : nameof(TrialsResult.IsUpperBound);
        var fluctuation = new Fluctuation(RowName, ReadProbability(given), TrialCount: null)
        {
            IsUpperBound = !IsTyped(given) && IsSet(boundFlag),
        };

        // A line beyond the reach of its simulation has no Trials, but still takes its place among the candidates.
        bool hasEmptyTrials = Has(nameof(Trials)) && Choose(nameof(Trials), nameof(Resolution)) is null;
        if (hasEmptyTrials && IsSet(nameof(TrialsResult.GlobalIsUpperBound)))
        {
            return fluctuation;
        }

        return fluctuation with
        {
            TrialCount = CountTrials(),
            Warning = ResolutionWarning(),
        };
    }

    private bool IsSet(string property) => InputObject is not null && Rows.IsTrue(InputObject, property);

    private Probability ReadProbability(string name) =>
        name switch
        {
            nameof(Sigma) or nameof(GlobalSigma) => StatedProbability.FromSigma(Number(name), name),
            _ when IsTyped(name) => PoissonStats.Trials.Checked(Number(name), name),
            _ => StatedProbability.FromPValue(Number(name), name, other =>
                Choose(other) is null ? null : Number(other)
            ),
        };

    private double CountTrials()
    {
        if (!CountsElements)
        {
            return Number(nameof(Trials));
        }

        double[]? excluded = Choose(nameof(ExcludeRange)) is null ? null : List(nameof(ExcludeRange));
        if (Choose(nameof(SearchRange), nameof(RestWavelength), nameof(RedshiftRange)) is not { } search)
        {
            throw new ArgumentException(
                "The number of trials is unknown. Give Trials, or Resolution with SearchRange or with RestWavelength "
                    + "and RedshiftRange."
            );
        }

        double resolution = Number(nameof(Resolution));
        if (search == nameof(SearchRange))
        {
            return ResolutionElements.InRange(resolution, List(search), excluded);
        }

        double[] lines = List(nameof(RestWavelength));
        return ResolutionElements.ForLines(resolution, lines, List(nameof(RedshiftRange)), excluded);
    }

    private string? ResolutionWarning()
    {
        string? search = CountsElements ? Choose(nameof(SearchRange), nameof(RestWavelength)) : null;
        return search switch
        {
            nameof(SearchRange) => CoarseResolution.InRange(Number(nameof(Resolution)), List(search)),
            nameof(RestWavelength) => CoarseResolution.ForLines(Number(nameof(Resolution)), List(search)),
            _ => null,
        };
    }

    private void WriteKth(RankedFluctuation ranked)
    {
        if (ranked.Kth is null)
        {
            throw new CountDataException(
                "TooFewCandidates",
                $"-AtLeast {AtLeast} needs that many candidates with one Name, but got {ranked.Candidates}. "
                    + $"Pipe more of them, or type the p-value."
            );
        }

        Write(ranked.Kth.ToGlobal(AtLeast));
    }

    private void Write(TrialsResult result)
    {
        Warn(result.Warning);
        WriteObject(result);
    }
}
