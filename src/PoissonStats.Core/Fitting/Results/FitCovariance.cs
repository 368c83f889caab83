using PoissonStats.Fitting.Optimization;
using PoissonStats.Models.Multiplicative;
using PoissonStats.Numerics;

namespace PoissonStats.Fitting.Results;

/// <summary>The parameters' errors, from the inverse of the curvature taken block by block.</summary>
internal sealed class FitCovariance
{
    private readonly JointObjective joint;
    private readonly JointPoint best;
    private readonly double[][,] curvatures;
    private readonly Submatrix shared;
    private readonly int[] globals;

    public FitCovariance(JointObjective joint, JointPoint best)
    {
        (this.joint, this.best) = (joint, best);
        globals = Array.FindAll(joint.Globals, k => !joint.Groups[0].Box.IsAtLimit(k, best.Values[k]));
        Degenerate = [.. Dependent(best.Information, globals).Select(k => (-1, k))];
        curvatures = new double[best.Groups.Length][,];
        for (int g = 0; g < curvatures.Length; g++)
        {
            FitPoint point = best.Groups[g];
            int[] own = joint.OwnWithinLimits(g, point);
            Degenerate.UnionWith(Dependent(point.Information, own).Select(j => (g, j)));

            // The true curvature, unless a corner or a limit leaves it without a minimum; then the expected one.
            double[,] hessian = joint.Groups[g].Hessian(point);
            bool smooth = !joint.Groups[g].Model.Terms.Exists(term => term.Component is AbsorptionEdge);
            curvatures[g] =
                smooth && new Submatrix(point.Information, own).IsPositive && new Submatrix(hessian, own).IsPositive
                    ? hessian
                    : point.Information;
        }

        shared = new Submatrix(joint.Reduce(best.Groups, curvatures).Curvature, globals);
        if (!shared.IsPositive || Degenerate.Any(parameter => parameter.Group < 0))
        {
            curvatures = [.. best.Groups.Select(point => point.Information)];
            shared = new Submatrix(best.Information, globals);
        }
    }

    /// <summary>
    /// The parameters that the data cannot tell apart, or that have no effect. Global ones have group −1.
    /// </summary>
    public HashSet<(int Group, int Slot)> Degenerate { get; }

    /// <summary>The error of a parameter, free or linked; null where it is held, at a limit, or degenerate.</summary>
    public double? Error(int g, int slot)
    {
        FitPoint point = best.Groups[g];
        double[] slopes = new double[point.Values.Length],
            reduced = new double[slopes.Length];
        slopes[slot] = 1;
        foreach (
            (int linked, int input, double slope) in joint
                .Groups[g]
                .ApplyLinks([.. point.Values])
                .Where(step => slopes[step.Linked] != 0)
        )
        {
            slopes[input] += double.IsFinite(slope) ? slope * slopes[linked] : 0;
        }

        var own = new Submatrix(curvatures[g], joint.OwnWithinLimits(g, point));
        Array.ForEach(globals, k => reduced[k] = Spans.Dot(slopes, JointObjective.Response(curvatures[g], own, k)));
        double variance = -Spans.Dot(slopes, own.Step(slopes)) - Spans.Dot(reduced, shared.Step(reduced));
        bool degenerate = Enumerable
            .Range(0, slopes.Length)
            .Any(j =>
                (slopes[j] != 0 && Degenerate.Contains((g, j)))
                || (Degenerate.Contains((-1, j)) && reduced[j] * reduced[j] > 1e-12 * variance * curvatures[g][j, j])
            );
        return variance > 0 && double.IsFinite(variance) && !degenerate ? Math.Sqrt(variance) : null;
    }

    // Each column that depends on earlier ones, and those on which it depends.
    private static IEnumerable<int> Dependent(double[,] information, int[] slots)
    {
        var matrix = new Submatrix(information, slots);
        return slots
            .Except(matrix.Kept)
            .SelectMany(dropped =>
            {
                double[] response = JointObjective.Response(information, matrix, dropped);
                return slots.Where(j =>
                    j == dropped
                    || (
                        information[dropped, dropped] > 0
                        && response[j] * response[j] * information[j, j] > 1e-6 * information[dropped, dropped]
                    )
                );
            });
    }
}
