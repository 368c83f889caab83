using PoissonStats.Fitting.Optimization;
using PoissonStats.Fitting.Parameters;
using PoissonStats.Fitting.Search;
using PoissonStats.Numerics;

namespace PoissonStats.Fitting.Results;

/// <summary>
/// Finds all intervals of a fit. A profile can stumble on a deeper minimum: the fit then starts again from it, unless
/// that would take a started component from its feature. Either way the user is told.
/// </summary>
internal sealed class IntervalSearch(
    ParameterPlan plan,
    JointObjective joint,
    double confidence,
    Action<double>? progress
)
{
    private const int MaxRestarts = 5;

    private readonly DeeperMinimum deeper = new(plan, joint);

    public CountFit Run(JointPoint first, string[] known)
    {
        JointPoint best = first;
        for (int restart = 0; ; restart++)
        {
            string[] notes = restart == 0 ? known : [.. known, deeper.Moved(first, best)];
            var summary = new FitSummary(plan, joint, best);
            var others = new OtherGroups(joint, best, confidence);
            ProfileInterval Profile(int group, int slot) =>
                new(joint, best, group, slot, confidence) { Others = others, SearchPlan = plan };

            JointPoint? better = summary.FindIntervals(Profile, progress);
            if (better is null)
            {
                JointPoint? elsewhere = best.Converged ? deeper.WithoutStarts(best) : null;
                return summary.ToFit(elsewhere is null ? notes : [.. notes, deeper.Passed(best, elsewhere)]);
            }

            better = joint.Minimize(better.Values, better.Groups);
            if (!deeper.MayMove(first, better))
            {
                return Stay(best, better, notes);
            }

            best = better with { Converged = better.Converged && restart < MaxRestarts };
        }
    }

    private CountFit Stay(JointPoint best, JointPoint met, string[] notes)
    {
        double sigmas = Tails.NormalQuantile((1 - confidence) / 2);
        Dictionary<int, OtherGroups> bySlot = [];
        ProfileInterval Profile(int group, int slot)
        {
            if (!bySlot.TryGetValue(slot, out OtherGroups? others))
            {
                others = new(deeper.Confined(best, slot, sigmas), best, confidence);
                bySlot[slot] = others;
            }

            return new(others.Joint, best, group, slot, confidence)
            {
                Others = others,
                SearchPlan = plan,
                PassesDeeperMinima = true,
            };
        }

        var summary = new FitSummary(plan, joint, best);
        summary.FindIntervals(Profile, progress);
        return summary.ToFit([.. notes, deeper.Passed(best, deeper.WithoutStarts(met) ?? met)]);
    }
}
