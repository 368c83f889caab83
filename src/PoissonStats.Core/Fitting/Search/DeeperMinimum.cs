using PoissonStats.Common;
using PoissonStats.Fitting.Optimization;
using PoissonStats.Fitting.Parameters;
using PoissonStats.Models;

namespace PoissonStats.Fitting.Search;

/// <summary>Decides what becomes of a minimum below the fit's own, and says where it lies.</summary>
internal sealed class DeeperMinimum(ParameterPlan plan, JointObjective joint)
{
    private const double WorthMention = 0.1;
    private const int MostListed = 4;

    private readonly Anchors[] anchors = Array.ConvertAll(joint.Groups, group => new Anchors(
        new SearchSpace(group, [], joint.Cancellation)
    ));

    /// <summary>Whether the fit can go there without taking a started component from its feature.</summary>
    public bool MayMove(JointPoint from, JointPoint to) =>
        Enumerable.Range(0, anchors.Length).All(g => anchors[g].Keep(from.Groups[g], to.Groups[g]));

    /// <summary>The minimum that the fit would have found without its starts, if that is deeper.</summary>
    public JointPoint? WithoutStarts(JointPoint best)
    {
        if (!joint.IsRugged || Array.TrueForAll(anchors, group => group.IsEmpty))
        {
            return null;
        }

        FitProblem Unstarted(FitProblem group) =>
            group with
            {
                Box = group.Box.WithoutStarts(slot => !plan.IsNewName(slot)),
            };

        JointPoint? found = FreshStart.Minimize(
            plan,
            joint with
            {
                Groups = Array.ConvertAll(joint.Groups, Unstarted),
            }
        );
        return found?.Statistic < best.Statistic - WorthMention ? found : null;
    }

    /// <summary>The fit with limits that keep a parameter's profile from leaping to another feature.</summary>
    public JointObjective Confined(JointPoint best, int profiled, double sigmas)
    {
        FitProblem Confine(FitProblem group, int g) =>
            group with
            {
                Box = anchors[g].Confine(best.Groups[g], profiled, sigmas),
            };

        return joint with
        {
            Groups = [.. joint.Groups.Select(Confine)],
        };
    }

    public string Moved(JointPoint from, JointPoint to) =>
        Text.Invariant(
            $"The search for intervals found a minimum deeper by {from.Statistic - to.Statistic:G3}, "
                + $"at {Place(from, to)}, and the fit has moved there."
        );

    public string Passed(JointPoint from, JointPoint to) =>
        Advice.After(
            $"There is a minimum deeper by {from.Statistic - to.Statistic:G3}, at {Place(from, to)}. "
                + $"The fit stays with its start, and the intervals are measured from there, "
                + $"and may leave out other minima.",
            Remedy.StartAtDeeperMinimum
        );

    // The parameters that differ most, with places first.
    private string Place(JointPoint from, JointPoint to)
    {
        double Change(int g, int j) =>
            Math.Abs(to.Groups[g].Values[j] - from.Groups[g].Values[j]) * Math.Sqrt(from.Groups[g].Information[j, j]);
        bool HasLeft(int g, int j) => plan.Definitions[j].Kind == ParameterKind.Position && Change(g, j) > 1;
        string Describe(int g, int j)
        {
            string group = joint.Groups.Length == 1 || plan.IsGlobal(j) ? "" : $"{joint.Groups[g].Name}:";
            return Text.Invariant($"{group}{plan.Names[j]} = {to.Groups[g].Values[j]:G4}");
        }

        IEnumerable<string> changed = joint
            .Groups.SelectMany((group, g) => group.Columns.Select(j => (Group: g, Slot: j)))
            .OrderByDescending(at => HasLeft(at.Group, at.Slot))
            .ThenByDescending(at => Change(at.Group, at.Slot))
            .Select(at => Describe(at.Group, at.Slot));
        return string.Join(", ", changed.Distinct().Take(MostListed));
    }
}
