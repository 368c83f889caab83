using PoissonStats.Data.Snapshots;
using PoissonStats.Fitting.Optimization;
using PoissonStats.Fitting.Parameters;

namespace PoissonStats.Fitting.Results;

/// <summary>A whole fit brought to life at its minimum, so that the statistic around it can be explored.</summary>
internal sealed record RestoredFit(ParameterPlan Plan, JointObjective Joint, JointPoint Best)
{
    public static RestoredFit Of(FitSnapshot fit, CancellationToken cancellation)
    {
        var plan = ParameterPlan.Of(fit);
        FitProblem[] groups = Array.ConvertAll(fit.Groups, group => FitProblem.Restore(plan, group, group.Fitted));
        JointObjective joint = new(groups, fit.Globals, cancellation);
        return new(plan, joint, joint.At(fit.Groups.Select(group => group.Values)));
    }

    public static RestoredFit Of(Refit refit, CancellationToken cancellation) =>
        At(refit.Plan, new(refit.Groups, refit.Globals, cancellation), refit.Best.Groups);

    /// <summary>The part of the fit that moves with one group, and that group's place in it.</summary>
    public (RestoredFit Part, int Group) Around(int group)
    {
        if (Joint.Globals.Length > 0)
        {
            return (this, group);
        }

        return (At(Plan, Joint with { Groups = [Joint.Groups[group]] }, [Best.Groups[group]]), 0);
    }

    private static RestoredFit At(ParameterPlan plan, JointObjective joint, FitPoint[] points) =>
        new(plan, joint, joint.At(points[0].Values, points));
}
