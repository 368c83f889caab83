using System.Runtime.CompilerServices;
using PoissonStats.Data.Snapshots;
using PoissonStats.Fitting.Optimization;
using PoissonStats.Fitting.Parameters;
using PoissonStats.Fitting.Search;

namespace PoissonStats.Fitting.Results;

/// <summary>
/// Repeats a whole fit from its own minimum, with its datasets in another form or under another statistic.
/// </summary>
internal sealed class Refit
{
    // A verdict and a flux mostly need the same refit, one just after the other.
    private static readonly ConditionalWeakTable<FitSnapshot, WeakReference<Refit>> Recent = [];

    private Refit(FitProblem[] groups, JointPoint best, double before)
    {
        Groups = groups;
        Points = best.Groups;
        Values = Array.ConvertAll(best.Groups, point => point.Values);
        Gain = before - best.Statistic;
        Converged = best.Converged;
    }

    /// <summary>The statistic of each group, with all fitted parameters as its columns.</summary>
    public FitProblem[] Groups { get; }

    public FitPoint[] Points { get; }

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
        // First, since it refuses a table model that has changed.
        var plan = ParameterPlan.Of(fit);
        GroupSnapshot[] changed =
        [
            .. fit.Groups.Select(group => group with { Inputs = [.. group.Inputs.Select(change)] }),
        ];
        if (!alwaysSearches && Known(fit) is { } known && HaveInputsOf(known.Groups, changed))
        {
            return known;
        }

        FitProblem[] groups = Array.ConvertAll(changed, group => FitProblem.Restore(plan, group, group.Fitted));
        FitPoint[] starts = [.. groups.Zip(fit.Groups, (group, old) => group.Evaluate(old.Values))];
        JointPoint best = new JointObjective(groups, fit.Globals, cancellation).Minimize(starts[0].Values, starts);

        // Wide groups leave a line's place open, and W's bias can lead astray, so the old minimum may be a poor start.
        if (alwaysSearches || !best.Converged || (groups[0].IsRugged && !HaveInputsOf(groups, fit.Groups)))
        {
            JointPoint? searched = FreshStart.Minimize(
                plan,
                new(FreshStart.Groups(plan, groups), fit.Globals, cancellation)
            );
            best = searched?.Statistic < best.Statistic ? searched : best;
        }

        Refit? refit = best.IsPossible ? new(groups, best, starts.Sum(start => start.Statistic)) : null;
        if (!alwaysSearches && refit is not null)
        {
            Recent.AddOrUpdate(fit, new(refit));
        }

        return refit;
    }

    private static Refit? Known(FitSnapshot fit) =>
        Recent.TryGetValue(fit, out var kept) && kept.TryGetTarget(out Refit? known) ? known : null;

    private static bool HaveInputsOf(FitProblem[] problems, GroupSnapshot[] groups) =>
        groups
            .SelectMany(group => group.Inputs)
            .Zip(problems.SelectMany(problem => problem.Targets))
            .All(pair =>
                pair.First.Data.Counts.AsSpan().SequenceEqual(pair.Second.Data.Counts)
                && pair.First.Statistic == pair.Second.Likelihood.Statistic
            );
}
