using PoissonStats.Data.Snapshots;
using PoissonStats.Fitting.Optimization;
using PoissonStats.Fitting.Parameters;

namespace PoissonStats.Fitting.Results;

/// <summary>
/// Repeats a whole fit from its own minimum, with its datasets in another form or under another statistic.
/// </summary>
internal sealed class Refit
{
    private Refit(FitProblem[] groups, JointPoint best, double before)
    {
        Groups = groups;
        Values = Array.ConvertAll(best.Groups, point => point.Values);
        Gain = before - best.Statistic;
        Converged = best.Converged;
    }

    /// <summary>The statistic of each group, with all fitted parameters as its columns.</summary>
    public FitProblem[] Groups { get; }

    public double[][] Values { get; }

    /// <summary>How far the new statistic fell from its value at the old minimum.</summary>
    public double Gain { get; }

    public bool Converged { get; }

    /// <summary>Returns null if the model is impossible wherever it is tried.</summary>
    public static Refit? Of(
        FitSnapshot fit,
        Func<FittedInput, FittedInput> change,
        CancellationToken cancellation,
        bool alwaysSearches = false
    )
    {
        var plan = ParameterPlan.Of(fit);
        FitProblem Changed(GroupSnapshot group) =>
            FitProblem.Restore(plan, group with { Inputs = [.. group.Inputs.Select(change)] }, group.Fitted);

        FitProblem[] groups = Array.ConvertAll(fit.Groups, Changed);
        FitPoint[] starts = [.. groups.Zip(fit.Groups, (group, old) => group.Evaluate(old.Values))];
        JointPoint best = new JointObjective(groups, fit.Globals, cancellation).Minimize(starts[0].Values, starts);

        // Wide groups leave a line's place open, and W's bias can lead astray, so the old minimum may be a poor start.
        if (alwaysSearches || !best.Converged || (groups[0].IsRugged && IsChanged(fit, groups)))
        {
            JointPoint? searched = Search(plan, groups, fit.Globals, cancellation);
            best = searched?.Statistic < best.Statistic ? searched : best;
        }

        return best.IsPossible ? new(groups, best, starts.Sum(start => start.Statistic)) : null;
    }

    private static bool IsChanged(FitSnapshot fit, FitProblem[] groups) =>
        fit
            .Groups.SelectMany(group => group.Inputs)
            .Zip(groups.SelectMany(group => group.Targets), (old, target) =>
                old.Data.Bins != target.Data.Bins || old.Statistic != target.Likelihood.Statistic
            )
            .Contains(true);

    private static JointPoint? Search(
        ParameterPlan plan,
        FitProblem[] groups,
        int[] globals,
        CancellationToken cancellation
    ) => FreshStart.Minimize(plan, new(FreshStart.Groups(plan, groups), globals, cancellation));
}
