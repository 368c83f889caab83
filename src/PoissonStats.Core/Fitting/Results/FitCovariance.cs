using PoissonStats.Fitting.Optimization;
using PoissonStats.Numerics;

namespace PoissonStats.Fitting.Results;

/// <summary>The parameters' covariance, from the inverse of the curvature taken block by block.</summary>
internal sealed class FitCovariance
{
    /// <summary>The group under which global parameters are listed in <see cref="Degenerate"/>.</summary>
    public const int Global = -1;

    private readonly JointObjective joint;
    private readonly JointPoint best;
    private readonly double[][,] curvatures;
    private readonly Submatrix shared;
    private readonly int[] globals;

    public FitCovariance(JointObjective joint, JointPoint best)
    {
        this.joint = joint;
        this.best = best;
        globals = Array.FindAll(joint.Globals, k => !joint.Groups[0].Box.IsAtLimit(k, best.Values[k]));
        Degenerate = [.. Dependent(best.Information, globals).Select(k => (Global, k))];
        curvatures = new double[best.Groups.Length][,];
        for (int g = 0; g < curvatures.Length; g++)
        {
            FitPoint point = best.Groups[g];
            int[] own = joint.OwnWithinLimits(g, point);
            Degenerate.UnionWith(Dependent(point.Information, own).Select(j => (g, j)));
            curvatures[g] = CurvatureOf(joint.Groups[g], point, own);
        }

        shared = new Submatrix(joint.Reduce(best.Groups, curvatures).Curvature, globals);
        if (!shared.IsPositive || Degenerate.Any(parameter => parameter.Group == Global))
        {
            curvatures = Array.ConvertAll(best.Groups, point => point.Information);
            shared = new Submatrix(best.Information, globals);
        }
    }

    /// <summary>The parameters that the data cannot tell apart, or that have no effect.</summary>
    public HashSet<(int Group, int Slot)> Degenerate { get; }

    /// <summary>Of a group's parameters, free or linked; NaN for one that is held, at a limit, or degenerate.</summary>
    public double[,] Matrix(int group)
    {
        FitPoint point = best.Groups[group];
        int size = point.Values.Length;
        var own = new Submatrix(curvatures[group], joint.OwnWithinLimits(group, point));
        double[][] responses = Array.ConvertAll(globals, k => JointObjective.Response(curvatures[group], own, k));
        LinkStep[] chain = joint.Groups[group].ApplyLinks([.. point.Values]);
        Dependence[] rows = [.. Enumerable.Range(0, size).Select(slot => DependenceOf(slot, size, chain, responses))];

        double[,] matrix = new double[size, size];
        for (int b = 0; b < size; b++)
        {
            double[] ownPart = own.Step(rows[b].OnOwn);
            double[] globalPart = shared.Step(rows[b].OnGlobals);
            for (int a = 0; a < size; a++)
            {
                matrix[a, b] = -Spans.Dot(rows[a].OnOwn, ownPart) - Spans.Dot(rows[a].OnGlobals, globalPart);
            }
        }

        int[] undefined =
        [
            .. Enumerable.Range(0, size).Where(slot => !HasError(group, rows[slot], matrix[slot, slot])),
        ];
        foreach (int slot in undefined)
        {
            for (int other = 0; other < size; other++)
            {
                matrix[slot, other] = double.NaN;
                matrix[other, slot] = double.NaN;
            }
        }

        return matrix;
    }

    // The true curvature, unless a corner or a limit leaves it without a minimum; then the expected one.
    private static double[,] CurvatureOf(FitProblem problem, FitPoint point, int[] own)
    {
        if (
            !problem.Terms.TrueForAll(term => term.Component.IsSmooth)
            || !new Submatrix(point.Information, own).IsPositive
        )
        {
            return point.Information;
        }

        double[,] hessian = problem.Hessian(point);
        return new Submatrix(hessian, own).IsPositive ? hessian : point.Information;
    }

    // Each column that depends on earlier ones, and those on which it depends.
    private static IEnumerable<int> Dependent(double[,] information, int[] slots)
    {
        var matrix = new Submatrix(information, slots);
        foreach (int dropped in slots.Except(matrix.Kept))
        {
            double[] response = JointObjective.Response(information, matrix, dropped);
            double size = information[dropped, dropped];
            foreach (int j in slots)
            {
                if (j == dropped || (size > 0 && response[j] * response[j] * information[j, j] > 1e-6 * size))
                {
                    yield return j;
                }
            }
        }
    }

    private Dependence DependenceOf(int slot, int size, LinkStep[] chain, double[][] responses)
    {
        double[] slopes = new double[size];
        slopes[slot] = 1;
        foreach ((int linked, int input, double slope) in chain)
        {
            slopes[input] += double.IsFinite(slope) ? slope * slopes[linked] : 0;
        }

        double[] reduced = new double[size];
        for (int k = 0; k < globals.Length; k++)
        {
            reduced[globals[k]] = Spans.Dot(slopes, responses[k]);
        }

        return new(slopes, reduced);
    }

    private bool HasError(int group, Dependence row, double variance)
    {
        bool RestsOnDegenerate(int j) =>
            (row.OnOwn[j] != 0 && Degenerate.Contains((group, j)))
            || (
                Degenerate.Contains((Global, j))
                && row.OnGlobals[j] * row.OnGlobals[j] > 1e-12 * variance * curvatures[group][j, j]
            );

        return variance > 0
            && double.IsFinite(variance)
            && !Enumerable.Range(0, row.OnOwn.Length).Any(RestsOnDegenerate);
    }

    /// <summary>A parameter's slope in each other one, and in each global one when the group's own follow it.</summary>
    private sealed record Dependence(double[] OnOwn, double[] OnGlobals);
}
