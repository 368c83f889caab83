using PoissonStats.Data.Snapshots;
using PoissonStats.Fitting.Optimization;
using PoissonStats.Fitting.Parameters;

namespace PoissonStats.Fitting.Results;

/// <summary>
/// Repeats a whole fit from its own minimum, with its datasets in another form or under another statistic.
/// </summary>
internal sealed class Refit
{
    private Refit(FitProblem[] groups, FitPoint[] points, double gain)
    {
        Groups = groups;
        Values = Array.ConvertAll(points, point => point.Values);
        Gain = gain;
    }

    /// <summary>The statistic of each group, with all fitted parameters as its columns.</summary>
    public FitProblem[] Groups { get; }

    public double[][] Values { get; }

    /// <summary>How far the new statistic fell from its value at the old minimum.</summary>
    public double Gain { get; }

    /// <summary>Returns null if no minimum is reached.</summary>
    public static Refit? Of(FitSnapshot fit, Func<FittedInput, FittedInput> change, CancellationToken cancellation)
    {
        var plan = new ParameterPlan(fit.Expression, fit.Options);
        FitProblem Changed(GroupSnapshot group) =>
            FitProblem.Restore(plan, group with { Inputs = [.. group.Inputs.Select(change)] }, group.Fitted);

        FitProblem[] groups = Array.ConvertAll(fit.Groups, Changed);
        FitPoint[] starts = [.. groups.Zip(fit.Groups, (group, old) => group.Evaluate(old.Values))];
        var joint = new JointObjective(groups, fit.Globals, cancellation);
        JointPoint best = joint.Minimize(starts[0].Values, starts);
        double before = starts.Sum(start => start.Statistic);
        return best.Converged ? new(groups, best.Groups, before - best.Statistic) : null;
    }
}
