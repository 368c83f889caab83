using PoissonStats.Common;
using PoissonStats.Data.Snapshots;
using PoissonStats.Fitting.Optimization;
using PoissonStats.Fitting.Parameters;

namespace PoissonStats.Fitting.Results;

/// <summary>Turns a minimum into a <see cref="CountFit"/>: its snapshot, parameters, intervals and datasets.</summary>
internal sealed class FitSummary
{
    private readonly ParameterPlan plan;
    private readonly JointObjective joint;
    private readonly JointPoint best;
    private readonly GroupSnapshot[] groups;
    private readonly List<ParameterEntry> parameters = [];

    public FitSummary(ParameterPlan plan, JointObjective joint, JointPoint best)
    {
        this.plan = plan;
        this.joint = joint;
        this.best = best;
        FitCovariance? covariance = best.Converged ? new(joint, best) : null;
        groups = [.. joint.Groups.Select((group, g) => Snapshot(group, g, covariance?.Matrix(g)))];
        parameters.AddRange(plan.Listed().Select(place => Describe(place.Group, place.Slot, covariance)));
    }

    /// <summary>The summary of a saved fit, whose values and covariances are known.</summary>
    public FitSummary(RestoredFit fit, GroupSnapshot[] groups)
    {
        (plan, joint, best) = fit;
        this.groups = groups;
        parameters.AddRange(plan.Listed().Select(place => Describe(place.Group, place.Slot, null)));
    }

    /// <summary>Adds the intervals of a fit that converged, or returns a point below the supposed minimum.</summary>
    public JointPoint? FindIntervals(Func<int, int, ProfileInterval> profileOf, Action<double>? progress)
    {
        if (!best.Converged)
        {
            return null;
        }

        for (int i = 0; i < parameters.Count; i++)
        {
            progress?.Invoke((double)i / parameters.Count);
            (int g, int slot, FitParameter result) = parameters[i];
            if (result.Frozen || result.Linked || parameters[i].IsDegenerate)
            {
                continue;
            }

            ProfileInterval profile = profileOf(g, slot);
            double? lower = profile.End(-1, result.Error);
            double? upper = profile.End(1, result.Error);
            if (profile.Better is not null)
            {
                return profile.Better;
            }

            bool oneSided = lower == groups[g].Low[slot] || upper == groups[g].High[slot];
            parameters[i] = parameters[i] with
            {
                Result = result with { Lower = lower, Upper = upper, OneSided = oneSided },
                IsUnbounded = lower is null || upper is null,
                EndsInOtherValley = profile.MetOtherValley,
            };
        }

        return null;
    }

    /// <param name="notes">Warnings that do not bear on a verdict.</param>
    public CountFit ToFit(params string[] notes)
    {
        var warnings = new FitWarnings(joint, best, parameters);
        CountFit fit = WithFault(warnings.Fault);
        return fit with { Warning = warnings.All(fit.Name, notes) };
    }

    /// <summary>The fit without its own warning, but with the one that every verdict on it repeats.</summary>
    public CountFit WithFault(string? fault)
    {
        FitTarget[] targets = [.. joint.Groups.SelectMany(group => group.Targets)];
        string name = (groups.Length, targets.Length) switch
        {
            (> 1, _) => $"{groups.Length} groups",
            (_, > 1) => groups[0].Name,
            _ => targets[0].Data.Name,
        };
        var snapshot = new FitSnapshot(plan.Rules.Expression, plan.Options, groups, joint.Globals, fault);
        CountData[] DatasetsOf(GroupSnapshot group, FitProblem problem) =>
            new FittedGroup(snapshot, group, problem).Over(snapshot.OwnParameters(group)).Datasets();

        FitParameter[] results = [.. parameters.Select(parameter => parameter.Result with { FitName = name })];
        return new CountFit(name, snapshot, [.. groups.Zip(joint.Groups, DatasetsOf).SelectMany(data => data)])
        {
            FitStatistic = targets.Max(target => target.Likelihood.Statistic),
            Statistic = best.Statistic,
            Bins = targets.Sum(target => target.Data.Bins),
            FreeParameters = results.Count(parameter => !parameter.Frozen && !parameter.Linked),
            Converged = best.Converged,
            Confidence = plan.Options.Confidence,
            Parameters = new ResultList<FitParameter>(results, "; "),
            Abundance = plan.Rules.Model.Abundance,
        };
    }

    private GroupSnapshot Snapshot(FitProblem problem, int g, double[,]? covariance) =>
        new(problem.Name, FittedGroup.InputsOf(problem.Targets), best.Groups[g].Values)
        {
            Number = g,
            Low = problem.Box.Low,
            High = problem.Box.High,
            Fitted = problem.Columns,
            Covariance = covariance,
        };

    private ParameterEntry Describe(int g, int slot, FitCovariance? covariance)
    {
        ParameterBox box = joint.Groups[g].Box;
        double value = groups[g].Values[slot];
        var result = new FitParameter(plan.Names[slot])
        {
            Group = plan.Rules.Globals.Contains(slot) || groups.Length == 1 ? null : groups[g].Name,
            Dataset = plan.Roster.DatasetOf(plan.ScopeOf(g, slot)),
            Place = (g, slot),
            Value = value,
            Unit = plan.Definitions[slot].Unit,
            Error = groups[g].Error(slot),
            Frozen = !box.Free[slot] && !plan.IsLinked(g, slot),
            Linked = plan.IsLinked(g, slot),
            AtLimit = box.Free[slot] && box.IsAtLimit(slot, value),
        };
        int owner = plan.IsGlobal(slot) ? FitCovariance.Global : g;
        return new(g, slot, result) { IsDegenerate = covariance?.Degenerate.Contains((owner, slot)) == true };
    }
}

/// <summary>A parameter's result, and its place in the fit. A global one is listed under the first group.</summary>
internal sealed record ParameterEntry(int Group, int Slot, FitParameter Result)
{
    public bool IsDegenerate { get; init; }

    /// <summary>Whether an end of its interval was sought and not found.</summary>
    public bool IsUnbounded { get; init; }

    public bool EndsInOtherValley { get; init; }
}
