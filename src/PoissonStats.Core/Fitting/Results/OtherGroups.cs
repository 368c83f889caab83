using PoissonStats.Fitting.Optimization;
using PoissonStats.Numerics;

namespace PoissonStats.Fitting.Results;

/// <summary>Spares the profile of one group's parameter the refit of all other groups.</summary>
/// <remarks>
/// They enter only through the global parameters: as the statistic of the whole fit, less that of the one group. The
/// whole is the same for every profile, so it is covered with patches where the profiles go, each checked against
/// true refits. The more groups there are, the less one of them moves the global parameters, and the fewer are needed.
/// </remarks>
internal sealed class OtherGroups(JointObjective joint, JointPoint best, double confidence)
{
    private const int FewestGroups = 16;
    private const int MostRounds = 8;

    // In errors of the global parameters.
    private const double SmallestRadius = 1e-3;

    // The minimiser may leave this much in the statistic of each group.
    private const double Noise = 1e-8;

    private readonly double sigmas = Tails.NormalQuantile((1 - confidence) / 2);
    private readonly List<JointPatch> patches = [];

    // Where patches keep failing, they may cost this many refits before they are given up.
    private readonly int mostRefits = 2 * joint.Groups.Sum(group => group.Columns.Length - joint.Globals.Length);

    private int refits;
    private double nextRadius = 0.5;

    public JointObjective Joint => joint;

    // A tenth of what the search for an end allows in the statistic, which is the square of what it compares.
    private double Tolerance => (0.2 * sigmas * ProfileInterval.Tolerance) + (Noise * joint.Groups.Length);

    /// <summary>
    /// The minimum of the whole fit with a group's parameter held, from a point that has that group alone, as the
    /// result has. It is null if only a refit of all groups can tell.
    /// </summary>
    public JointPoint? Minimize(int group, int slot, double value, JointPoint near)
    {
        if (joint.Groups.Length < FewestGroups)
        {
            return null;
        }

        JointObjective alone = joint with { Groups = [joint.Groups[group]] };
        JointPoint free = best with { Groups = [best.Groups[group]] };
        List<JointPatch> tried = [];
        while (tried.Count < MostRounds)
        {
            // A patch leads towards the minimum from afar too. If none comes closer, a new one is made.
            JointPatch? nearest = patches.MinBy(each => each.Reach(near.Values));
            if ((nearest is null || tried.Contains(nearest) ? Add(near.Values) : nearest) is not { } patch)
            {
                return null;
            }

            tried.Add(patch);
            JointObjective held = alone with { Pin = (0, slot, value), Rest = new AllButOne(patch, alone, free) };
            near = held.Minimize(near.Values, near.Groups);
            if (!near.Converged)
            {
                // No other group can make this one possible.
                return near.Groups[0].IsPossible ? null : near;
            }

            if (patch.Reach(near.Values) <= 1)
            {
                return near;
            }
        }

        return null;
    }

    private JointPatch? Add(double[] values)
    {
        // On a profile the whole fit rises by less than the interval allows, so a point far above has gone astray.
        if (
            refits >= mostRefits
            || Refit(values) is not { } center
            || center.Statistic > best.Statistic + (4 * sigmas * sigmas)
            || !new Submatrix(center.Information, joint.Globals).IsPositive
        )
        {
            return null;
        }

        var patch = new JointPatch(joint, center) { Radius = nextRadius };
        while (patch.Radius > SmallestRadius)
        {
            // The error goes as the cube of the radius.
            double error = WorstError(patch);
            nextRadius = patch.Radius * Math.Clamp(0.85 * Math.Cbrt(Tolerance / error), 0.2, 2);
            if (error <= Tolerance)
            {
                patches.Add(patch);
                return patch;
            }

            patch.Radius = nextRadius;
        }

        nextRadius = 10 * SmallestRadius;
        return null;
    }

    // It stops at the first corner that fails.
    private double WorstError(JointPatch patch)
    {
        double worst = 0;
        foreach (double[] corner in patch.Corners.TakeWhile(_ => worst <= Tolerance))
        {
            worst = Math.Max(worst, Refit(corner) is { } point ? patch.Error(point) : double.PositiveInfinity);
        }

        return worst;
    }

    private JointPoint? Refit(double[] values)
    {
        refits++;
        var point = (JointPoint)joint.Evaluate(values, best);
        return point.GroupsConverged ? point : null;
    }

    /// <summary>A patch less one group, whose own parameters are fitted from their place in the best fit.</summary>
    private sealed class AllButOne(JointPatch patch, JointObjective group, JointPoint start) : IObjective
    {
        public FitPoint Evaluate(double[] values, FitPoint? near)
        {
            var own = (JointPoint)group.Evaluate(values, start);
            return own.GroupsConverged ? JointObjective.Sum(patch.At(values), -1, own) : FitPoint.Impossible(values);
        }

        public double[,] Hessian(FitPoint point) =>
            JointObjective.Sum(patch.Hessian, -1, group.Hessian(group.Evaluate(point.Values, start)));
    }
}
