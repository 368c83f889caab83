using System.Runtime.CompilerServices;
using PoissonStats.Data.Snapshots;
using PoissonStats.Fitting.Optimization;
using PoissonStats.Fitting.Parameters;

namespace PoissonStats.Fitting.Results;

/// <summary>
/// Repeats a whole fit from its own minimum, with its datasets in another form or under another statistic.
/// </summary>
internal sealed class Refit
{
    // A minimum is firm if the new statistic moves it by under two errors, and its norms are far from 0.
    private const double FirmGain = 4;
    private const double FirmSigmas = 7;

    // A verdict and a flux mostly need the same refit, one just after the other. Only firm ones are kept, which are the
    // same whoever asks.
    private static readonly ConditionalWeakTable<FitSnapshot, WeakReference<Refit>> Recent = [];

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
    /// <param name="fit">The fit to repeat.</param>
    /// <param name="change">Gives each dataset its new form.</param>
    /// <param name="cancellation">Stops the fit.</param>
    /// <param name="searchesIfLoose">Search afresh also where the data do not hold the old minimum firmly.</param>
    public static Refit? Of(
        FitSnapshot fit,
        Func<FittedInput, FittedInput> change,
        CancellationToken cancellation,
        bool searchesIfLoose = false
    )
    {
        GroupSnapshot[] changed =
        [
            .. fit.Groups.Select(group => group with { Inputs = [.. group.Inputs.Select(change)] }),
        ];
        if (
            Recent.TryGetValue(fit, out var kept)
            && kept.TryGetTarget(out Refit? known)
            && AreOf(known.Groups, changed)
        )
        {
            return known;
        }

        var plan = ParameterPlan.Of(fit);
        FitProblem[] groups = Array.ConvertAll(changed, group => FitProblem.Restore(plan, group, group.Fitted));
        FitPoint[] starts = [.. groups.Zip(fit.Groups, (group, old) => group.Evaluate(old.Values))];
        JointPoint best = new JointObjective(groups, fit.Globals, cancellation).Minimize(starts[0].Values, starts);
        double before = starts.Sum(start => start.Statistic);
        bool isFirm = before - best.Statistic < FirmGain && groups.Zip(best.Groups).All(HasFirmNorms);

        // Wide groups leave a line's place open, and W's bias can lead astray, so the old minimum may be a poor start.
        if ((searchesIfLoose && !isFirm) || !best.Converged || (groups[0].IsRugged && !AreOf(groups, fit.Groups)))
        {
            JointPoint? searched = Search(plan, groups, fit.Globals, cancellation);
            best = searched?.Statistic < best.Statistic ? searched : best;
        }

        Refit? refit = best.IsPossible ? new(groups, best, before) : null;
        if (isFirm && refit is not null)
        {
            Recent.AddOrUpdate(fit, new(refit));
        }

        return refit;
    }

    // Where a norm is near 0, the shape has little effect, and another shape may fit better with a larger norm.
    private static bool HasFirmNorms((FitProblem Group, FitPoint Best) fit)
    {
        int[] norms = Array.FindAll(fit.Group.Columns, j => fit.Group.Box.Definitions[j].IsAmplitude);
        double Sigmas(int j) => Math.Abs(fit.Best.Values[j]) * Math.Sqrt(fit.Best.Information[j, j]);
        return norms.Length > 0 && Array.TrueForAll(norms, j => Sigmas(j) > FirmSigmas);
    }

    // Whether the problems have the bins and the statistics of these inputs.
    private static bool AreOf(FitProblem[] problems, GroupSnapshot[] groups) =>
        groups
            .SelectMany(group => group.Inputs)
            .Zip(problems.SelectMany(problem => problem.Targets))
            .All(pair =>
                pair.First.Data.Bins == pair.Second.Data.Bins
                && pair.First.Statistic == pair.Second.Likelihood.Statistic
            );

    private static JointPoint? Search(
        ParameterPlan plan,
        FitProblem[] groups,
        int[] globals,
        CancellationToken cancellation
    ) => FreshStart.Minimize(plan, new(FreshStart.Groups(plan, groups), globals, cancellation));
}
