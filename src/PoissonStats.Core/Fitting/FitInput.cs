using PoissonStats.Common;
using PoissonStats.Data;
using PoissonStats.Fitting.Parameters;
using PoissonStats.Likelihoods;
using PoissonStats.Models;
using PoissonStats.Models.Expressions;
using PoissonStats.Numerics;

namespace PoissonStats.Fitting;

/// <summary>
/// Checks that a model can be fitted to a dataset, and says what a user should know of the way it enters.
/// </summary>
internal static class FitInput
{
    private const double TraceOfBackground = 0.01;

    public static Folding FoldingOf(CountData data)
    {
        DataChecks.RequireWellFormed(data);
        return new(data);
    }

    public static FitTarget Prepare(CountData data, ParameterPlan plan, int group, int number)
    {
        FitOptions options = plan.Options;
        data = data with { Fit = null };
        Likelihood likelihood = options.Variance is { } guess
            ? LikelihoodChoice.For(data, guess)
            : LikelihoodChoice.For(data, options.FitStatistic);
        FitTarget target = FitTarget.Of(likelihood, plan, group, number);
        foreach ((ModelExpression model, Folding folding, _) in target.Parts)
        {
            model.Terms.ForEach(term => term.Component.RequireSuitable(data, folding.Grid, folding.Axis));
        }

        if (options.Units is [var (key, unit), ..] && !Component.HasEnergies(data))
        {
            throw new CountDataException(
                "NotEnergy",
                $"{data.Place()}: {key} is given in {unit}, but the axis of these data is not energy in "
                    + $"keV. Give the plain number."
            );
        }

        if (likelihood.IsPoisson && !CountLikelihood.Of(target.Data).HasBackground)
        {
            RequireReach(data, target.Parts.Select(part => part.Folding.Reach()).Aggregate(Columnwise.Sum));
        }

        return target;
    }

    public static IEnumerable<string> Warnings(FitTarget target, double[] values)
    {
        CountData data = target.Data;
        bool usesAxis = target.Parts[0].Model.Terms.Exists(term => term.Component.UsesAxis);
        bool looksLikeSpectrum = CameFrom(data, "OGIP") || (usesAxis && data is { Exposure: not null, Unit: "keV" });
        if (data is { Response: null, Region: not { IsBackground: true } } && looksLikeSpectrum)
        {
            yield return "There is no response, so the model describes the counts on their own axis, "
                + "not photons in keV. Import the spectrum with its response.";
        }

        if (usesAxis && DataChecks.AxisWarning(data) is { } axis)
        {
            yield return axis;
        }

        if (data.Exposure is null && CameFrom(data, "QDP"))
        {
            yield return Advice.After(
                "QDP values are mostly per keV, but a fit takes them as per bin, which distorts the model.",
                Remedy.ImportWithExposure
            );
        }

        if (target.Folding.StartsAtZero)
        {
            yield return "The response's first energy bin starts at 0, so only its upper half is used.";
        }

        if (target.Likelihood.Warning is { } bias)
        {
            yield return bias;
        }

        if (CoarseBins.Warning(target, values) is { } coarse)
        {
            yield return coarse;
        }

        foreach (string caveat in target.Parts.SelectMany(part => part.Caveats(values)))
        {
            yield return caveat;
        }
    }

    /// <summary>Says so if C leaves out a background that holds more than a trace of the counts.</summary>
    public static IEnumerable<string> IgnoredBackgrounds(IEnumerable<CountData> spectra, FitOptions options)
    {
        static double Share(CountData data) =>
            data is { BackgroundCounts: { } counts, BackgroundScale: { } scale }
                ? Spans.Dot(counts, scale) / Math.Max(data.TotalCounts, 1)
                : 0;

        bool ignores = options is { FitStatistic: FitStatistic.CStat, BackgroundExpression: null };
        double share = ignores ? Math.Min(1, spectra.Max(Share)) : 0;
        if (share > TraceOfBackground)
        {
            yield return Advice.After(
                $"CStat ignores the background, which gives {100 * share:0}% of the counts.",
                Remedy.UseBackground
            );
        }
    }

    private static bool CameFrom(CountData data, string format) =>
        data.Origin?.Format.StartsWith(format, StringComparison.Ordinal) == true;

    // Without a background, nothing can explain counts that the response cannot give.
    private static void RequireReach(CountData data, double[] reach)
    {
        for (int i = 0; i < reach.Length; i++)
        {
            if (reach[i] <= 0 && data.Counts[i] > 0)
            {
                throw new CountDataException(
                    "NoResponseInBin",
                    $"{data.Place(i)}: the bin holds {Plural.Of(data.Counts[i], "count")} where the response gives "
                        + $"none.",
                    Remedy.NarrowRange
                );
            }
        }
    }
}
