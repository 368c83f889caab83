using PoissonStats.Fitting.Optimization;
using PoissonStats.Fitting.Parameters;

namespace PoissonStats.Fitting.Search;

/// <summary>
/// A profile follows one valley of the other parameters. Away from the minimum another may lie lower, as where a weak
/// component finds something else to describe.
/// </summary>
internal static class OtherValley
{
    // An end of an interval would move by under 1% of its distance.
    private const double LeastGain = 0.03;

    /// <summary>
    /// The minimum that the search of a new fit finds. It is null if there is none, or if like components have another
    /// order there than in the given values of each group.
    /// </summary>
    public static JointPoint? Search(ParameterPlan plan, JointObjective joint, double[][] order)
    {
        bool KeepsOrder(FitPoint point, int g) => LikeComponents.HaveOneOrder(joint.Groups[g], order[g], point.Values);

        JointPoint? found = FreshStart.Minimize(plan, joint);
        return found?.Groups.Select(KeepsOrder).Contains(false) == false ? found : null;
    }

    /// <summary>
    /// A whole fit's point, or a lower one that a search of the global parameters too finds with one parameter held.
    /// </summary>
    public static JointPoint Lowest(ParameterPlan plan, JointObjective joint, JointPoint point, int group, int slot)
    {
        FitProblem Holding(FitProblem each, int g) =>
            g == group || joint.Globals.Contains(slot)
                ? each with
                {
                    Box = each.Box.With([slot], point.Groups[g].Values),
                    Columns = [.. each.Columns.Except([slot])],
                }
                : each;

        JointObjective held = new(
            [.. joint.Groups.Select(Holding)],
            [.. joint.Globals.Except([slot])],
            joint.Cancellation
        );
        JointPoint? found = Search(plan, held, Array.ConvertAll(point.Groups, own => own.Values));
        return found?.Statistic < point.Statistic - LeastGain
            ? joint.At(found.Groups.Select(own => own.Values))
            : point;
    }

    /// <summary>A group's point, or a lower one with the same held values that a fresh search finds.</summary>
    public static FitPoint Lowest(FitProblem group, FitPoint point, int[] held, CancellationToken cancellation)
    {
        int[] unfitted = group.Box.Where(j => !group.Columns.Contains(j));
        FitProblem known = group with { Box = group.Box.With(unfitted, point.Values) };
        FitPoint found = GroupStart.Holding(known, held, point.Values, cancellation);
        bool isLower = found.Statistic < point.Statistic - LeastGain;
        return isLower && LikeComponents.HaveOneOrder(group, point.Values, found.Values) ? found : point;
    }
}
