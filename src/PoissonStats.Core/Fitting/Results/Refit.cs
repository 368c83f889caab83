using System.Runtime.CompilerServices;
using PoissonStats.Data.Snapshots;
using PoissonStats.Fitting.Optimization;
using PoissonStats.Fitting.Parameters;
using PoissonStats.Fitting.Search;

namespace PoissonStats.Fitting.Results;

/// <summary>
/// Repeats a whole fit from its own minimum, with its datasets in another form or under another statistic.
/// </summary>
/// <param name="Plan">The fit's parameters.</param>
/// <param name="Groups">The statistic of each group, with all fitted parameters as its columns.</param>
/// <param name="Globals">The global parameters.</param>
/// <param name="Best">The new minimum.</param>
/// <param name="Before">The new statistic at the old minimum.</param>
internal sealed record Refit(ParameterPlan Plan, FitProblem[] Groups, int[] Globals, JointPoint Best, double Before)
{
    // A verdict and a flux mostly need the same refit, one just after the other.
    private static readonly ConditionalWeakTable<FitSnapshot, WeakReference<Refit>> Recent = [];

    /// <summary>How far the new statistic fell from its value at the old minimum.</summary>
    public double Gain => Before - Best.Statistic;

    private bool WasSearched { get; init; }

    /// <summary>Returns null if the model is impossible wherever it is tried.</summary>
    public static Refit? Of(FitSnapshot fit, Func<FittedInput, FittedInput> change, CancellationToken cancellation)
    {
        // First, since it refuses a table model that has changed.
        var plan = ParameterPlan.Of(fit);
        GroupSnapshot[] changed =
        [
            .. fit.Groups.Select(group => group with { Inputs = [.. group.Inputs.Select(change)] }),
        ];
        if (Known(fit) is { } known && known.HasInputsOf(changed))
        {
            return known;
        }

        FitProblem[] groups = Array.ConvertAll(changed, group => FitProblem.Restore(plan, group, group.Fitted));
        FitPoint[] starts = [.. groups.Zip(fit.Groups, (group, old) => group.Evaluate(old.Values))];
        JointPoint best = new JointObjective(groups, fit.Globals, cancellation).Minimize(starts[0].Values, starts);
        Refit refit = new(plan, groups, fit.Globals, best, starts.Sum(start => start.Statistic));

        // Wide groups leave a line's place open, and W's bias can lead astray, so the old minimum may be a poor start.
        if (!best.Converged || (groups[0].IsRugged && !refit.HasInputsOf(fit.Groups)))
        {
            refit = refit.Searched(cancellation);
        }

        if (!refit.Best.IsPossible)
        {
            return null;
        }

        Recent.AddOrUpdate(fit, new(refit));
        return refit;
    }

    public double[] ValuesOf(int group) => Best.Groups[group].Values;

    /// <summary>The same at the deeper of its own minimum and the one that the search of a new fit finds.</summary>
    public Refit Searched(CancellationToken cancellation)
    {
        if (WasSearched)
        {
            return this;
        }

        JointPoint? found = FreshStart.Minimize(Plan, new(FreshStart.Groups(Plan, Groups), Globals, cancellation));
        return this with { Best = found?.Statistic < Best.Statistic ? found : Best, WasSearched = true };
    }

    private static Refit? Known(FitSnapshot fit) =>
        Recent.TryGetValue(fit, out var kept) && kept.TryGetTarget(out Refit? known) ? known : null;

    private bool HasInputsOf(GroupSnapshot[] groups) =>
        groups
            .SelectMany(group => group.Inputs)
            .Zip(Groups.SelectMany(problem => problem.Targets))
            .All(pair =>
                pair.First.Data.Counts.AsSpan().SequenceEqual(pair.Second.Data.Counts)
                && pair.First.Statistic == pair.Second.Likelihood.Statistic
            );
}
