using System.Management.Automation;
using PoissonStats.Binding;
using PoissonStats.Common;
using PoissonStats.Numerics;
using static PoissonStats.Common.Text;

namespace PoissonStats.Commands;

/// <summary>Corrects a significance for the number of places that were searched, or finds the significance that a search needs.</summary>
/// <remarks>
/// <para>GlobalPValue is the binomial chance of at least k fluctuations as strong as the local one in N independent trials (Bonamente 2019).
/// Give PValue or Sigma to get the global value, or GlobalPValue or GlobalSigma to solve for the local one. Sigmas are two-sided: 3 is 0.0027.</para>
/// <para>Give N as Trials, or let it be counted from Resolution with SearchRange, or with RestWavelength and RedshiftRange.
/// In a blind scan, where a line may lie anywhere, Resolution must be the line's Gaussian sigma and not its FWHM, which gives about twice the stated false alarms.</para>
/// <para>Typed arguments win over piped properties. Of these the first of PValue, Sigma, GlobalPValue and GlobalSigma is used, and Log10PValue stands in for a PValue that underflowed.</para>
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
    private const double LargestSigma = 1e100;
    private const string BeyondSimulation =
        "The candidate is beyond the reach of its simulation, which therefore gives no number of trials. Give -Trials, or simulate more.";

    // Below this a double starts to lose digits.
    private const double SmallestExactPValue = 1e-307;

    private static readonly string[] Significances =
    [
        nameof(PValue),
        nameof(Sigma),
        nameof(GlobalPValue),
        nameof(GlobalSigma),
    ];

    private readonly List<Candidate> candidates = [];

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

    /// <summary>The width of one trial, in the unit of SearchRange or RestWavelength. For a blind scan give the line's sigma, not its FWHM.</summary>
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

    /// <summary>The searched redshifts, as pairs low, high. A fixed redshift is a pair of equal numbers, and one trial for each line.</summary>
    [Parameter]
    [StrictNumber(typeof(double[]))]
    public double[]? RedshiftRange { get; set; }

    /// <summary>Parts of the observed spectrum that were not searched, as pairs low, high.</summary>
    [Parameter]
    [StrictNumber(typeof(double[]))]
    public double[]? ExcludeRange { get; set; }

    /// <summary>The number of fluctuations k, from 1 (the default) to 10,000. When it is typed, the piped candidates of each Name (or all without one) give one result, from their k-th smallest p-value.</summary>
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
    protected override void BeginProcessing() => Guard(null, () =>
        {
            RequireAtMostOne(Significances);
            RequireAtMostOne(nameof(Trials), nameof(SearchRange), nameof(RestWavelength));
            RequireAtMostOne(nameof(Trials), nameof(SearchRange), nameof(RedshiftRange));
            RequireAtMostOne(nameof(Trials), nameof(Resolution));
            RequireAtMostOne(nameof(Trials), nameof(ExcludeRange));
            Arguments.Require(
                Resolution is null or > 0,
                $"Resolution is {Resolution}. Give a width above 0, in the unit of the range."
            );
            if (Choose(Significances) is { } typed)
            {
                ReadProbability(typed);
            }

            if (
                Trials is not null
                || (
                    Resolution is not null
                    && (SearchRange ?? (RestWavelength is null ? null : RedshiftRange)) is not null
                )
            )
            {
                PoissonStats.Trials.RequireTrials(CountTrials(), AtLeast);
            }
        });

    /// <inheritdoc/>
    protected override void EndProcessing()
    {
        foreach (IGrouping<string?, Candidate> spectrum in candidates.GroupBy(candidate => candidate.Name))
        {
            GuardInput(spectrum.Key, spectrum.Key ?? "Piped candidates", () =>
            {
                Candidate kth = spectrum.OrderBy(candidate => candidate.Local.Log).ElementAtOrDefault(AtLeast - 1)
                    ?? throw new CountDataException(
                        "TooFewCandidates",
                        $"-AtLeast {AtLeast} needs that many candidates with one Name, but got {spectrum.Count()}. Pipe more of them, or type the p-value."
                    );
                Write(
                    PoissonStats.Trials.FromLocal(
                        kth.Local,
                        kth.Trials ?? throw new ArgumentException(BeyondSimulation),
                        AtLeast
                    ) with
                    {
                        Name = kth.Name,
                        IsUpperBound = kth.IsUpperBound,
                        Warning = kth.Warning,
                    }
                );
            });
        }
    }

    private protected override void Process()
    {
        string given = Choose(Significances)
            ?? throw new ArgumentException(
                "There is no significance to correct. Give one of PValue, Sigma, GlobalPValue and GlobalSigma."
            );
        Probability probability = ReadProbability(given);
        bool isBound =
            !IsTyped(given)
            && InputObject is not null
            && Rows.IsTrue(
                InputObject,
                given is nameof(PValue) or nameof(Sigma) ? "IsUpperBound" : "GlobalIsUpperBound"
            );

        // A line beyond the reach of its simulation has no Trials, but still takes its place among the candidates.
        bool uncounted =
            InputObject is not null
            && Rows.IsTrue(InputObject, "GlobalIsUpperBound")
            && Has(nameof(Trials))
            && Choose(nameof(Trials), nameof(Resolution)) is null;
        double? trials = uncounted ? null : CountTrials();
        string? warning = uncounted ? null : CoarseResolution();
        int k = Has(nameof(AtLeast)) ? Whole(nameof(AtLeast)) : 1;
        bool isGlobal = given is nameof(GlobalPValue) or nameof(GlobalSigma);
        if (!isGlobal && IsTyped(nameof(AtLeast)) && !IsTyped(given))
        {
            candidates.Add(new Candidate(RowName, probability, trials, isBound, warning));
            return;
        }

        double n = trials ?? throw new ArgumentException(BeyondSimulation);
        TrialsResult result = isGlobal
            ? PoissonStats.Trials.FromGlobal(probability, n, k)
            : PoissonStats.Trials.FromLocal(probability, n, k);
        Write(result with { Name = RowName, IsUpperBound = isBound, Warning = warning });
    }

    private void Write(TrialsResult result)
    {
        Warn(result.Warning);
        WriteObject(result);
    }

    // A resolution beyond the whole range, or beyond a line's wavelength, is mostly one in another unit.
    private string? CoarseResolution()
    {
        string? search = CountsElements ? Choose(nameof(SearchRange), nameof(RestWavelength)) : null;
        double span = search is null
            ? 0
            : List(search).Max() - (search == nameof(SearchRange) ? List(search).Min() : 0);
        return span > 0 && Number(nameof(Resolution)) > span * (1 + 1e-9)
            ? Invariant(
                $"Resolution ({Number(nameof(Resolution))}) exceeds {search} ({span:g6}), which leaves next to nothing to correct for. Give both in one unit."
            )
            : null;
    }

    private Probability ReadProbability(string name)
    {
        double value = Number(name);
        if (name is nameof(Sigma) or nameof(GlobalSigma))
        {
            Arguments.Require(
                Math.Abs(value) <= LargestSigma,
                $"{name} is {value}, beyond the limit of {LargestSigma:0e0}."
            );
            return Probability.FromSigma(value);
        }

        bool underflowed = !IsTyped(name) && value is >= 0 and < SmallestExactPValue;
        string sigma = name == nameof(PValue) ? nameof(Sigma) : nameof(GlobalSigma);
        string? standIn = underflowed ? Choose("Log10" + name, sigma) : null;
        if (standIn is null)
        {
            return PoissonStats.Trials.Checked(value, name);
        }

        Probability exact = standIn == sigma ? ReadProbability(sigma) : new Probability(Number(standIn) * Math.Log(10));
        Arguments.Require(
            exact.Log is <= 0 and > -LargestSigma * LargestSigma,
            $"{standIn} is {Number(standIn)}, which is not the logarithm of a probability."
        );
        return exact;
    }

    private double CountTrials()
    {
        if (!CountsElements)
        {
            return Number(nameof(Trials));
        }

        double[]? excluded = Choose(nameof(ExcludeRange)) is null ? null : List(nameof(ExcludeRange));
        return Choose(nameof(SearchRange), nameof(RestWavelength), nameof(RedshiftRange)) switch
        {
            null => throw new ArgumentException(
                "The number of trials is unknown. Give Trials, or Resolution with SearchRange or with RestWavelength and RedshiftRange."
            ),
            nameof(SearchRange) => ResolutionElements.InRange(
                Number(nameof(Resolution)),
                List(nameof(SearchRange)),
                excluded
            ),
            _ => ResolutionElements.ForLines(
                Number(nameof(Resolution)),
                List(nameof(RestWavelength)),
                List(nameof(RedshiftRange)),
                excluded
            ),
        };
    }

    private sealed record Candidate(
        string? Name,
        Probability Local,
        double? Trials,
        bool IsUpperBound,
        string? Warning
    );
}
