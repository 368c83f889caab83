using PoissonStats.Common;
using PoissonStats.Numerics;

namespace PoissonStats.Data;

/// <summary>What a dataset's errors say of its values. Whole numbers need not be counts: they may be net.</summary>
internal static class ErrorColumn
{
    /// <summary>
    /// Whether they are raw counts with errors of √y, or of 1 + √(y + ¾) after Gehrels (1986), to the digits that
    /// people save. Empty bins may have any error.
    /// </summary>
    public static bool RestatesCounts(CountData data)
    {
        bool AllAre(Func<double, double> rule) =>
            data
                .Counts.Zip(data.Error!, (y, error) => y == 0 || Math.Abs(error - rule(y)) <= 0.01 * error)
                .All(fits => fits);

        return DataChecks.HasWholeCounts(data) && (AllAre(Math.Sqrt) || AllAre(y => 1 + Math.Sqrt(y + 0.75)));
    }

    /// <summary>Whether there are errors that do more than restate the counts.</summary>
    public static bool IsMeasured(CountData data) => data.Error is not null && !RestatesCounts(data);

    /// <summary>
    /// Whether the values may be raw counts: whole numbers with no errors, or with errors of about the Poisson size.
    /// </summary>
    public static bool AllowsCounts(CountData data) =>
        data.Error is null || (data.Origin?.HasOwnErrors != true && (RestatesCounts(data) || HasPoissonSize(data)));

    /// <summary>Refuses whole numbers that were fitted by χ² with errors far from the Poisson ones.</summary>
    public static void RequirePoissonSize(CountData data)
    {
        if (data.NeedsChi2() && DataChecks.HasWholeCounts(data))
        {
            throw new CountDataException(
                "NotCounts",
                $"{data.Place()}: this test needs raw counts, but these values were fitted by χ² with errors "
                    + $"{SizeOverPoisson(data):G3} times the Poisson ones.",
                Remedy.JudgeChi2Fit
            );
        }
    }

    private static bool HasPoissonSize(CountData data) =>
        DataChecks.HasWholeCounts(data) && SizeOverPoisson(data) is > 0.9 and < 1.1;

    private static double SizeOverPoisson(CountData data) =>
        Math.Sqrt(Spans.Dot(data.Error, data.Error) / data.TotalCounts);
}
