using PoissonStats.Common;
using PoissonStats.Data.Snapshots;
using PoissonStats.Fitting.Optimization;
using PoissonStats.Fitting.Parameters;
using PoissonStats.Models;
using static PoissonStats.Common.Text;

namespace PoissonStats.Fitting.Results;

/// <summary>Turns a minimum into a <see cref="CountFit"/>: parameters, errors, intervals and warnings.</summary>
internal sealed class FitSummary
{
    private const int MostListed = 6;
    private const string NoMinimum = "The fit did not converge, so its values are not a minimum.";
    private static string Pressed =>
        Advice.After(
            "The fit presses the model to 0 in an empty bin, where errors and p-values do not hold.",
            Remedy.KeepModelPositive
        );
    private readonly JointObjective joint;
    private readonly JointPoint best;
    private readonly List<(int Group, int Slot, FitParameter Result)> parameters = [];
    private readonly List<FitParameter> degenerate = [],
        unbounded = [];

    public FitSummary(ParameterPlan plan, JointObjective joint, JointPoint best)
    {
        (this.joint, this.best) = (joint, best);
        FitCovariance? covariance = best.Converged ? new(joint, best) : null;
        ParameterBox first = joint.Groups[0].Box;
        foreach (
            (int g, int j) in first
                .Where(plan.IsGlobal)
                .Select(j => (0, j))
                .Concat(joint.Groups.SelectMany((_, g) => first.Where(j => !plan.IsGlobal(j)).Select(j => (g, j))))
        )
        {
            GroupObjective group = joint.Groups[g];
            double value = best.Groups[g].Values[j];
            var result = new FitParameter(plan.Names[j])
            {
                Group = plan.IsGlobal(j) || joint.Groups.Length == 1 ? null : group.Name,
                Value = value,
                Error = covariance?.Error(g, j),
                Frozen = !group.Box.Free[j] && !plan.IsLinked(j),
                Linked = plan.IsLinked(j),
                AtLimit = group.Box.Free[j] && group.Box.IsAtLimit(j, value),
            };
            parameters.Add((g, j, result));
            if (covariance?.Degenerate.Contains((plan.IsGlobal(j) ? -1 : g, j)) == true)
            {
                degenerate.Add(result);
            }
        }
    }

    /// <summary>Adds the intervals, or returns a point below the supposed minimum.</summary>
    public JointPoint? FindIntervals(double confidence, Action<double>? progress)
    {
        for (int i = 0; i < parameters.Count; i++)
        {
            progress?.Invoke((double)i / parameters.Count);
            (int g, int j, FitParameter result) = parameters[i];
            if (result.Frozen || result.Linked || degenerate.Contains(result))
            {
                continue;
            }

            var profile = new ProfileInterval(joint, best, g, j, confidence);
            double? lower = profile.End(-1, result.Error),
                upper = profile.End(1, result.Error);
            if (profile.Better is not null)
            {
                return profile.Better;
            }

            parameters[i] = (
                g,
                j,
                result with
                {
                    Lower = lower,
                    Upper = upper,
                    OneSided = lower == joint.Groups[g].Box.Low[j] || upper == joint.Groups[g].Box.High[j],
                }
            );
            if (lower is null || upper is null)
            {
                unbounded.Add(result);
            }
        }

        return null;
    }

    public CountFit ToFit(string expression, double? confidence)
    {
        FitTarget[] targets = [.. joint.Groups.SelectMany(group => group.Targets)];
        string name =
            joint.Groups.Length > 1 ? $"{joint.Groups.Length} groups"
            : targets.Length > 1 ? joint.Groups[0].Name
            : targets[0].Data.Name;
        bool pressed = joint.Groups.Where((group, g) => TouchesZero(group, best.Groups[g])).Any();
        string? fault =
            !best.Converged ? (pressed ? $"{NoMinimum} {Pressed}" : Advice.After(NoMinimum, Remedy.FitAgain))
            : degenerate.Count > 0
                ? $"The fit is degenerate: the data do not fix {List(degenerate)}. "
                    + $"{Misplaced() ?? "Freeze or remove what is not needed."}"
            : pressed ? Pressed
            : null;
        string[] warnings =
        [
            .. Warnings(fault).Select((warning, i) => i == 0 ? $"{name}: {warning}" : warning),
            .. InputWarnings(targets),
        ];
        JointFitContext? shared = joint.Groups.Length > 1 ? new(joint.Globals.Length) : null;
        int[] globals = Array.FindAll(joint.Globals, j => !joint.Groups[0].Box.IsAtLimit(j, best.Groups[0].Values[j]));
        CountData[] data =
        [
            .. joint.Groups.SelectMany(
                (group, g) =>
                    new FittedGroup(
                        group with
                        {
                            Columns = shared is null ? group.Columns : joint.Own(g),
                        },
                        best.Groups[g].Values,
                        fault,
                        shared
                    )
                    {
                        Globals = shared is null ? [] : globals,
                    }.Datasets()
            ),
        ];
        return new CountFit(name, expression, data)
        {
            FitStatistic = targets.Max(target => target.Statistic),
            Statistic = best.Statistic,
            Bins = targets.Sum(target => target.Data.Bins),
            FreeParameters = parameters.Count(parameter => !parameter.Result.Frozen && !parameter.Result.Linked),
            Converged = best.Converged,
            Confidence = confidence,
            Templates = [.. targets.Select(target => target.Data.Channels?.Model ?? target.Data.Model)],
            Parameters = new ResultList<FitParameter>(
                [.. parameters.Select(parameter => parameter.Result with { FitName = name })],
                "; "
            ),
            Warning = warnings.Length == 0 ? null : string.Join(' ', warnings),
        };
    }

    private static string List(List<FitParameter> listed) =>
        List(
            listed.ConvertAll(parameter =>
                parameter.Group is null ? parameter.Name : $"{parameter.Group}:{parameter.Name}"
            )
        );

    private static string List(List<string> names) =>
        string.Join(", ", names.Take(MostListed))
        + (names.Count > MostListed ? $" and {names.Count - MostListed} more" : "");

    // The model may not be negative, which is a limit of its own: a bin at it holds most of the information on some
    // parameter.
    private static bool TouchesZero(GroupObjective group, FitPoint point) =>
        group
            .Targets.Where(target => target.Statistic != FitStatistic.Chi2)
            .Any(target =>
            {
                double[][] folded = group.Fold(target, point.Values);
                double[] weights = target.At(folded[0]).Curvatures;
                return Enumerable
                    .Range(0, target.Data.Bins)
                    .Any(i =>
                        folded[0][i] is > 0 and < 1e-3
                        && group
                            .Columns.Where(
                                (j, c) =>
                                    !group.Box.IsAtLimit(j, point.Values[j])
                                    && folded[c + 1][i] * folded[c + 1][i] * weights[i] > 0.9 * point.Information[j, j]
                            )
                            .Any()
                    );
            });

    // Each warning once, after the datasets that it concerns.
    private IEnumerable<string> InputWarnings(FitTarget[] targets) =>
        targets
            .SelectMany(target =>
                FitInput.Warnings(target, joint.Groups[0].Model).Select(warning => (warning, target.Data.Name))
            )
            .GroupBy(item => item.warning, item => item.Name)
            .Select(names => $"{List([.. names.Distinct()])}: {names.Key}")
            .Take(MostListed);

    // A line held where there are no data, as by an energy given in eV.
    private string? Misplaced() =>
        parameters
            .Where(parameter => joint.Groups[parameter.Group].Box.Specs[parameter.Slot].Kind == ParameterKind.Position)
            .Select(parameter => (parameter.Result, Axis: FitTarget.Axis(joint.Groups[parameter.Group].Targets)))
            .Where(place => place.Result.Value < place.Axis.Low || place.Result.Value > place.Axis.High)
            .Select(place =>
                Invariant(
                    $"{place.Result.Name} is {place.Result.Value:G6}, but the data run from {place.Axis.Low:G4} to "
                        + $"{place.Axis.High:G4}."
                )
            )
            .FirstOrDefault();

    private IEnumerable<string> Warnings(string? fault)
    {
        if (fault is not null)
        {
            yield return fault;
        }

        List<FitParameter> limited =
        [
            .. parameters.Select(parameter => parameter.Result).Where(parameter => parameter.AtLimit),
        ];
        if (best.Converged && limited.Count > 0)
        {
            yield return Advice.After(
                $"At a limit: {List(limited)}. The other errors take it as fixed there.",
                Remedy.AskForIntervals
            );
        }

        if (unbounded.Count > 0)
        {
            yield return $"An end of the interval could not be found, and is left empty, for {List(unbounded)}.";
        }
    }
}
