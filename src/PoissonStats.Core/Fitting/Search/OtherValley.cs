using PoissonStats.Fitting.Optimization;

namespace PoissonStats.Fitting.Search;

/// <summary>
/// A profile follows one valley of the other parameters. Away from the minimum another may lie lower, as where a weak
/// component finds something else to describe.
/// </summary>
internal static class OtherValley
{
    // An end of an interval would move by under 1% of its distance.
    private const double LeastGain = 0.03;

    /// <summary>The point itself, or a lower one with the same held values that a fresh search finds.</summary>
    public static FitPoint Lowest(FitProblem group, FitPoint point, int[] held, CancellationToken cancellation)
    {
        int[] known = [.. held.Union(group.Box.Where(j => !group.Columns.Contains(j)))];
        FitProblem holding = group with { Box = group.Box.With(known, point.Values) };
        FitPoint found = group.Evaluate(GroupStart.Find(holding, held, cancellation));
        bool isLower = found.Statistic < point.Statistic - LeastGain;
        return isLower && LikeComponents.HaveOneOrder(group, point.Values, found.Values) ? found : point;
    }
}
