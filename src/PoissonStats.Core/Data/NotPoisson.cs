using PoissonStats.Common;
using static PoissonStats.Data.DataChecks;

namespace PoissonStats.Data;

/// <summary>Says why a bin's counts cannot be a Poisson draw from its model.</summary>
internal static class NotPoisson
{
    public static CountDataException Error(CountData data, int bin, double y, double mean)
    {
        string place = data.Place(bin);
        if (!double.IsFinite(y) || !double.IsFinite(mean))
        {
            return new("NotANumber", $"{place}: counts ({y}) and model ({mean}) must be finite numbers.");
        }

        if (y < 0)
        {
            return new("NegativeCounts", $"{place}: the counts are negative ({y}). {NeedForCounts(data)}");
        }

        if (y > MaxCounts || mean > MaxCounts)
        {
            return new("TooManyCounts", $"{place}: counts ({y}) and model ({mean}) may be at most {MaxCounts:0e0}.");
        }

        if (!IsCount(y))
        {
            return new("FractionalCounts", $"{place}: the counts are not a whole number ({y}). {NeedForCounts(data)}");
        }

        if (mean < 0)
        {
            return new(
                "NegativeModel",
                $"{place}: the model is negative ({mean}). Constrain the fit so that it cannot be."
            );
        }

        return new(
            "ZeroModel",
            $"{place}: the model is 0 under {Plural.Of(y, "count")}, which it cannot have produced. "
                + $"Add a background to the model, or leave the bin out."
        );
    }

    private static string NeedForCounts(CountData data)
    {
        if (data.Fit?.Statistic == FitStatistic.Chi2)
        {
            const string Cause = "This test needs raw counts, but these are values with errors, fitted by χ².";
            return Advice.After(Cause, Remedy.JudgeChi2Fit);
        }

        return Advice.After("Poisson statistics need raw counts.", Remedy.ConvertRatesOrUseErrors);
    }
}
