using PoissonStats.Fitting.Optimization;
using PoissonStats.Fitting.Parameters;
using PoissonStats.Models.Expressions;

namespace PoissonStats.Fitting.Search;

/// <summary>
/// Starts a group whose datasets have parameters of their own. The search keeps those at their starts or else equal to
/// the group's, and they are then let go.
/// </summary>
internal static class GroupStart
{
    /// <summary>The point that a search finds while some parameters are held at the given values.</summary>
    public static FitPoint Holding(FitProblem group, int[] held, double[] values, CancellationToken cancellation) =>
        group.Evaluate(Find(group with { Box = group.Box.With(held, values) }, held, cancellation));

    public static double[] Find(FitProblem group, int[] held, CancellationToken cancellation)
    {
        OwnSlot[] free =
        [
            .. group
                .Targets.SelectMany(target => target.Parts)
                .SelectMany(part => part.Own)
                .Distinct()
                .Where(slot => group.Columns.Contains(slot.Own)),
        ];
        if (free.Length == 0)
        {
            return new ScaledStart(group, held, cancellation).Run();
        }

        OwnSlot[] unknown = Array.FindAll(free, slot => group.Box.Given[slot.Own] is null);
        IEnumerable<int> idle = unknown
            .Select(slot => slot.Shared)
            .Where(j => group.Box.Given[j] is null && !group.Links.Any(link => link.Slot == j));
        FitProblem together = group with
        {
            Links =
            [
                .. unknown.Select(slot => new ParameterLink(slot.Own, new LinkExpression(slot.Shared))),
                .. group.Links,
            ],
            Columns = [.. group.Columns.Except(free.Select(slot => slot.Own)).Union(idle).Order()],
        };
        double[] found = new ScaledStart(together, held, cancellation).Run();
        var minimizer = new Minimizer(group, group.Box, [.. group.Columns.Except(held)], cancellation);
        return minimizer.Run(group.Evaluate(found)).Values;
    }
}
