using PoissonStats.Fitting.Optimization;
using PoissonStats.Fitting.Parameters;

namespace PoissonStats.Fitting.Search;

/// <summary>
/// Where a shared component is weak, most groups alone put it on noise, and the median of their values means nothing.
/// So the values of single groups are tried for all.
/// </summary>
internal static class OtherGlobals
{
    private const int MostTried = 16;
    private const int Finalists = 3;

    /// <summary>The given minimum, or a deeper one that starts from one group's separate values in the slots.</summary>
    public static JointPoint Lowest(
        ParameterPlan plan,
        JointObjective joint,
        JointPoint best,
        double[][] separate,
        int[] slots
    )
    {
        JointPoint Screen(int g)
        {
            FitPoint[] near = [.. best.Groups];
            near[g] = joint.Groups[g].Evaluate(separate[g]);
            double[] globals = ParameterValues.With(best.Values, slots, separate[g]);
            return (JointPoint)joint.Evaluate(globals, best with { Groups = near });
        }

        FitPoint Search(FitProblem group, FitPoint own) =>
            own.Lower(GroupStart.Holding(group, joint.Globals, own.Values, joint.Cancellation));

        int tried = Math.Min(MostTried, separate.Length);
        IEnumerable<JointPoint> ranked = Enumerable
            .Range(0, tried)
            .Select(i => Screen(i * separate.Length / tried))
            .Where(point => point.IsPossible)
            .OrderBy(point => point.Statistic);
        JointPoint lowest = best;
        List<double> known = [best.Statistic];
        foreach (JointPoint start in ranked.Take(Finalists))
        {
            JointPoint found = joint.Minimize(start.Values, start.Groups);
            if (known.Exists(statistic => Math.Abs(statistic - found.Statistic) < SearchSpace.Distinct))
            {
                continue;
            }

            known.Add(found.Statistic);
            FitPoint[] searched = [.. joint.Groups.Zip(found.Groups, Search)];
            found = joint.Minimize(found.Values, searched);
            bool isDeeper = found.Converged && found.Statistic < lowest.Statistic - SearchSpace.Distinct;
            lowest = isDeeper && new DeeperMinimum(plan, joint).MayMove(best, found) ? found : lowest;
        }

        return lowest;
    }
}
