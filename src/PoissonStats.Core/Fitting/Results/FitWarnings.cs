using PoissonStats.Common;
using PoissonStats.Fitting.Optimization;
using PoissonStats.Models;
using static PoissonStats.Common.Text;

namespace PoissonStats.Fitting.Results;

/// <summary>What a user should know about a minimum.</summary>
internal sealed class FitWarnings
{
    private const int MostListed = 6;

    // Of the range of the data.
    private const double FarShare = 0.1;
    private const double StrongSigmas = 5;
    private const string NoMinimum = "The fit did not converge, so its values are not a minimum.";

    private readonly JointObjective joint;
    private readonly JointPoint best;
    private readonly List<ParameterEntry> parameters;

    public FitWarnings(JointObjective joint, JointPoint best, List<ParameterEntry> parameters)
    {
        this.joint = joint;
        this.best = best;
        this.parameters = parameters;
        Fault = FindFault();
    }

    /// <summary>What is wrong with the minimum itself, and so with any verdict on it.</summary>
    public string? Fault { get; }

    private static string Pressed =>
        Advice.After(
            "The fit presses the model to 0 in a bin, where errors and p-values do not hold.",
            Remedy.KeepModelPositive
        );

    public string? All(string fitName, string[] notes)
    {
        IEnumerable<string> own = OfMinimum()
            .Concat(notes)
            .Select((warning, i) => i == 0 ? $"{fitName}: {warning}" : warning);
        string[] all = [.. own, .. OfInputs()];
        return all.Length == 0 ? null : string.Join(' ', all);
    }

    private static string List(List<string> names) =>
        string.Join(", ", names.Take(MostListed))
        + (names.Count > MostListed ? $" and {names.Count - MostListed} more" : "");

    // The model may not be negative, which is a limit of its own: a bin at it holds most of the information on some
    // parameter.
    private static bool TouchesZero(FitProblem problem, FitTarget target, FitPoint point)
    {
        double[][] folded = problem.Fold(target, point.Values);
        double[] weights = new double[target.Data.Bins];
        target.Likelihood.Evaluate(folded[0], new double[weights.Length], weights);
        for (int c = 0; c < problem.Columns.Length; c++)
        {
            int slot = problem.Columns[c];
            double[] slopes = folded[c + 1];
            bool Dominates(int i) =>
                folded[0][i] is > 0 and < 1e-3
                && slopes[i] * slopes[i] * weights[i] > 0.9 * point.Information[slot, slot];

            if (!problem.Box.IsAtLimit(slot, point.Values[slot]) && Enumerable.Range(0, weights.Length).Any(Dominates))
            {
                return true;
            }
        }

        return false;
    }

    private static bool TouchesZero(FitProblem problem, FitPoint point) =>
        problem.Targets.Any(target => target.Likelihood.IsPoisson && TouchesZero(problem, target, point))
        || ZeroWall.Near(problem, point.Values, share: 1e-3) is not null;

    private string? FindFault()
    {
        bool pressed = joint.Groups.Zip(best.Groups).Any(group => TouchesZero(group.First, group.Second));
        if (!best.Converged)
        {
            return pressed ? $"{NoMinimum} {Pressed}" : Advice.After(NoMinimum, Remedy.FitAgain);
        }

        if (Names(parameter => parameter.IsDegenerate) is { } degenerate)
        {
            string advice = Misplaced() ?? "Freeze or remove what is not needed.";
            return $"The fit is degenerate: the data do not fix {degenerate}. {advice}";
        }

        return pressed ? Pressed : null;
    }

    // A line held where there are no data, as by an energy given in eV.
    private string? Misplaced()
    {
        foreach ((int group, int slot, FitParameter result) in parameters)
        {
            AxisRange axis = FitTarget
                .Axis(joint.Groups[group].Targets)
                .Stretched(joint.Groups[group].Box.Stretch[slot]);
            bool isPosition = joint.Groups[group].Box.Definitions[slot].Kind == ParameterKind.Position;
            if (isPosition && (result.Value < axis.Low || result.Value > axis.High))
            {
                return Invariant(
                    $"{result.Name} is {result.Value:G6}, but the data run from {axis.Low:G4} to {axis.High:G4}."
                );
            }
        }

        return null;
    }

    private IEnumerable<string> OfMinimum()
    {
        if (Fault is not null)
        {
            yield return Fault;
        }

        if (best.Converged && Names(parameter => parameter.Result.AtLimit) is { } limited)
        {
            yield return Advice.After(
                $"At a limit: {limited}. The other errors take it as fixed there.",
                Remedy.AskForIntervals
            );
        }

        if (Names(HasLeftItsStart) is { } strayed)
        {
            yield return Advice.After(
                $"Far from its start, where the data show no such feature: {strayed}.",
                Remedy.HoldPlace
            );
        }

        if (Names(parameter => parameter.EndsInOtherValley) is { } widened)
        {
            yield return $"Another minimum lies within the confidence level, and widens the intervals of {widened}. "
                + "The others may leave out its values.";
        }

        if (Names(CanHide) is { } hidden)
        {
            yield return $"Not detected: {hidden}. A far higher norm may fit too, with the component out of range. "
                + "For an upper limit, freeze its shape.";
        }

        if (Names(parameter => parameter.IsUnbounded) is { } unbounded)
        {
            yield return $"An end of the interval could not be found, and is left empty, for {unbounded}.";
        }
    }

    // A component that is not needed can have any norm, at a temperature or other scale at which it is not seen.
    private bool CanHide(ParameterEntry parameter)
    {
        (int g, int slot, FitParameter result) = parameter;
        FitProblem group = joint.Groups[g];
        bool Varies(int j) => group.Columns.Contains(j) || group.Links.Any(link => link.Slot == j);
        bool IsFreeScale(int j) => group.Box.Definitions[j].Kind == ParameterKind.Scale && Varies(j);

        return result is { Lower: 0, Upper: not null }
            && group.Box.Definitions[slot].Kind == ParameterKind.Norm
            && group.Terms.Exists(term => term.Holds(slot) && term.Slots.Any(IsFreeScale));
    }

    // A line that fades to nothing is free to move, and may come back on any ripple.
    private bool HasLeftItsStart(ParameterEntry parameter)
    {
        (int g, int slot, FitParameter result) = parameter;
        FitProblem group = joint.Groups[g];
        bool IsWeak(int j) => best.Groups[g].SignalToNoise(j) < StrongSigmas;

        return group.Box.Definitions[slot].Kind == ParameterKind.Position
            && group.Box.Free[slot]
            && group.Box.Given[slot] is { } start
            && group.Terms.Exists(term => term.Holds(slot) && term.Component.IsFeature && IsWeak(term.Strength))
            && Math.Abs(result.Value - start)
                > FarShare * FitTarget.Axis(group.Targets).Stretched(group.Box.Stretch[slot]).Span;
    }

    // Each warning once, after the datasets that it concerns.
    private IEnumerable<string> OfInputs()
    {
        var warnings =
            from pair in joint.Groups.Zip(best.Groups)
            from target in pair.First.Targets
            from warning in FitInput.Warnings(target, pair.Second.Values)
            group target.Data.Name by warning;
        return warnings.Select(names => $"{List([.. names.Distinct()])}: {names.Key}").Take(MostListed);
    }

    private string? Names(Predicate<ParameterEntry> condition)
    {
        List<string> names = parameters.FindAll(condition).ConvertAll(parameter => parameter.Result.FullName);
        return names.Count == 0 ? null : List(names);
    }
}
