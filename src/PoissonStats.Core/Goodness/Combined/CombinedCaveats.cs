using PoissonStats.Common;
using PoissonStats.Data;
using PoissonStats.Goodness.Cash;
using PoissonStats.Likelihoods;

namespace PoissonStats.Goodness.Combined;

/// <summary>The cases in which the combined p-value may not mean what it says.</summary>
internal static class CombinedCaveats
{
    // The calibration study starts at 30 expected counts, and ends at a scatter of a tenth.
    private const double LeastCounts = 30;
    private const double LargestScatter = 0.1;

    public static IEnumerable<string> Of(Evidence evidence)
    {
        JudgedModel judged = evidence.Residue.Judged;
        CombinedOptions options = evidence.Residue.Options;
        CountData data = judged.Data;
        if (judged.Likelihood.IsPoisson && options.Simulations is null && Faintness(evidence) is { } faintness)
        {
            yield return Advice.After($"With {faintness} the p-value is approximate.", Remedy.ConfirmBySimulation);
        }

        if (!judged.Likelihood.IsPoisson && DataChecks.HasWholeCounts(data))
        {
            yield return "The values are whole numbers, but their errors are not those of counts, "
                + "so they were judged by the errors.";
        }

        if (evidence.IsUnfitted)
        {
            yield return $"A refit of {Plural.Of(judged.FreeParameters, "smooth parameter")} would improve the model "
                + $"much, so it was judged as it is, and not as a best fit.";
        }

        if (judged.Likelihood.IsPoisson && options.SystematicFraction > LargestScatter && options.Simulations is null)
        {
            yield return Advice.After(
                $"With a scatter above {LargestScatter} the p-value is approximate.",
                Remedy.ConfirmBySimulation
            );
        }

        if (evidence.Scatter.Cash is { } moments)
        {
            foreach (string caveat in OfCash(judged, moments))
            {
                yield return caveat;
            }
        }
    }

    public static IEnumerable<string> OfDraws(int draws, int hits, CombinedOptions options)
    {
        if (hits == 0)
        {
            yield return $"None of {draws} draws fitted as badly as the data, so the p-value is an upper limit.";
        }

        if (options.Simulations - draws > 0.02 * draws)
        {
            yield return $"The p-value leaves out {Plural.Of(options.Simulations!.Value - draws, "draw")} that could "
                + $"not be refitted.";
        }
    }

    private static string? Faintness(Evidence evidence)
    {
        JudgedModel judged = evidence.Residue.Judged;
        double counts = judged.Data.TotalCounts;
        if (counts < LeastCounts)
        {
            return $"only {Plural.Of(counts, "count")}";
        }

        bool isDrowned =
            judged.Likelihood is CountLikelihood { HasBackground: true }
            && judged.IsPositive
            && evidence.Shape.Information < LeastCounts
            && evidence.Residue.Options.SystematicFraction == 0;
        return isDrowned ? "a source this faint beside its background" : null;
    }

    private static IEnumerable<string> OfCash(JudgedModel judged, CashMoments moments)
    {
        if (judged.IsTakenOnTrust && CashCaveats.OfTotals(moments, judged.FreeParameters) is { } totals)
        {
            yield return totals;
        }

        if (judged.Data.Channels is null && CashCaveats.LacksLowBins(judged.Data, moments))
        {
            yield return CashCaveats.ChosenGroups;
        }
    }
}
