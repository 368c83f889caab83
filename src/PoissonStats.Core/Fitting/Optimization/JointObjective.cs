using PoissonStats.Fitting.Parameters;
using PoissonStats.Numerics;

namespace PoissonStats.Fitting.Optimization;

/// <summary>
/// The statistic of all groups as a function of the global parameters, with each group's own at their optimum.
/// Its curvature is the sum of the groups' Schur complements, so the work grows in step with their number.
/// </summary>
internal sealed record JointObjective(FitProblem[] Groups, int[] Globals, CancellationToken Cancellation) : IObjective
{
    /// <summary>A group's parameter that is held at a value, for a profile.</summary>
    public (int Group, int Slot, double Value)? Pin { get; init; }

    /// <summary>The global parameters that are fitted: all of them but for a profile.</summary>
    public int[] Varied { get; init; } = Globals;

    /// <summary>The statistic of further groups, as a function of the global parameters.</summary>
    public IObjective? Rest { get; init; }

    public bool IsRugged => Groups[0].IsRugged;

    /// <summary>
    /// The change of every parameter of a group with one global parameter, its own following their optimum.
    /// </summary>
    public static double[] Response(double[,] curvature, Submatrix own, int global)
    {
        double[] unit = new double[curvature.GetLength(0)];
        unit[global] = 1;
        double[] response = own.Step(Submatrix.Product(curvature, unit));
        response[global] = 1;
        return response;
    }

    /// <summary>The first statistic and a multiple of the second, with their derivatives.</summary>
    public static FitPoint Sum(FitPoint first, double factor, FitPoint second)
    {
        double[] gradient = [.. first.Gradient];
        Spans.AddScaled(gradient, factor, second.Gradient);
        double statistic = first.Statistic + (factor * second.Statistic);
        double[,] information = Sum(first.Information, factor, second.Information);
        return first with { Statistic = statistic, Gradient = gradient, Information = information };
    }

    public static double[,] Sum(double[,] first, double factor, double[,] second)
    {
        int size = first.GetLength(0);
        double[,] sum = new double[size, size];
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j < size; j++)
            {
                sum[i, j] = first[i, j] + (factor * second[i, j]);
            }
        }

        return sum;
    }

    /// <summary>A group's own fitted parameters.</summary>
    public int[] Own(int group) => [.. Groups[group].Columns.Where(j => !Globals.Contains(j) && !IsPinned(group, j))];

    public int[] OwnWithinLimits(int group, FitPoint point) =>
        Array.FindAll(Own(group), j => !Groups[group].Box.IsAtLimit(j, point.Values[j]));

    /// <summary>Minimises from the given global values, and from each group's given point.</summary>
    public JointPoint Minimize(double[] values, FitPoint[] starts)
    {
        var minimizer = new Minimizer(this, Groups[0].Box, Varied, Cancellation);
        var point = (JointPoint)minimizer.Run(Evaluate(values, starts));
        return point with { Converged = point.Converged && point.GroupsConverged };
    }

    /// <summary>The point that the groups' points make up.</summary>
    public JointPoint At(double[] values, FitPoint[] points)
    {
        (double[] gradient, double[,] information) = Reduce(points, [.. points.Select(point => point.Information)]);
        var sum = new JointPoint(values, points.Sum(point => point.Statistic), gradient, information, points);
        return Rest is null ? sum : (JointPoint)Sum(sum, 1, Rest.Evaluate(values, null));
    }

    /// <summary>The point at each group's given values, with nothing fitted.</summary>
    public JointPoint At(IEnumerable<double[]> values)
    {
        FitPoint[] points = [.. Groups.Zip(values, (group, own) => group.Evaluate(own))];
        return At(points[0].Values, points);
    }

    public FitPoint Evaluate(double[] values, FitPoint? near) => Evaluate(values, ((JointPoint)near!).Groups);

    public double[,] Hessian(FitPoint point)
    {
        FitPoint[] groups = ((JointPoint)point).Groups;
        double[,] hessian = Reduce(groups, [.. groups.Select((group, g) => Groups[g].Hessian(group))]).Curvature;
        return Rest is null ? hessian : Sum(hessian, 1, Rest.Hessian(point));
    }

    public (double[] Gradient, double[,] Curvature) Reduce(FitPoint[] points, double[][,] curvatures)
    {
        int size = points[0].Values.Length;
        double[] gradient = new double[size];
        double[] unreduced = new double[size];
        double[,] reduced = new double[size, size];
        if (Globals.Length == 0)
        {
            return (gradient, reduced);
        }

        for (int g = 0; g < points.Length; g++)
        {
            var own = new Submatrix(curvatures[g], OwnWithinLimits(g, points[g]));
            foreach (int k in Globals)
            {
                double[] response = Response(curvatures[g], own, k);
                double[] column = Submatrix.Product(curvatures[g], response);
                gradient[k] += Spans.Dot(points[g].Gradient, response);
                unreduced[k] += curvatures[g][k, k];
                foreach (int l in Globals)
                {
                    reduced[l, k] += column[l];
                }
            }
        }

        // Where the groups' own parameters can undo a global one, only rounding is left of its curvature.
        foreach (int k in Globals.Where(k => Math.Abs(reduced[k, k]) < 1e-10 * unreduced[k]))
        {
            reduced[k, k] = 0;
        }

        return (gradient, reduced);
    }

    private bool IsPinned(int group, int slot) => Pin is { } pin && pin.Group == group && pin.Slot == slot;

    private JointPoint Evaluate(double[] values, FitPoint[] near)
    {
        FitPoint FitOwn(FitPoint from, int g) =>
            new Minimizer(Groups[g], Groups[g].Box, Own(g), Cancellation).Run(Follow(g, from, values));

        return At(values, [.. near.Select(FitOwn)]);
    }

    // Sets the global and pinned values, and moves the group's own parameters to where their optimum should now be.
    private FitPoint Follow(int g, FitPoint from, double[] globals)
    {
        FitProblem group = Groups[g];
        double[] values = ParameterValues.With(from.Values, Globals, globals);
        if (Pin is { } pin && pin.Group == g)
        {
            values[pin.Slot] = pin.Value;
        }

        if (values.AsSpan().SequenceEqual(from.Values))
        {
            return from;
        }

        FitPoint unmoved = group.Evaluate(values);
        int[] own = OwnWithinLimits(g, from);
        double Change(double value, int j) => group.Box.StepTo(j, from.Values[j], value, geometric: value > 0);
        double[] change = [.. values.Select(Change)];
        double[] step = new Submatrix(from.Information, own).Step(Submatrix.Product(from.Information, change));
        foreach (int j in own)
        {
            values[j] = group.Box.Move(j, values[j], step[j]);
        }

        return unmoved.Lower(group.Evaluate(values));
    }
}

/// <summary>A point of a <see cref="JointObjective"/>, with that of each group.</summary>
internal sealed record JointPoint(
    double[] Values,
    double Statistic,
    double[] Gradient,
    double[,] Information,
    FitPoint[] Groups
) : FitPoint(Values, Statistic, Gradient, Information)
{
    public bool GroupsConverged => Array.TrueForAll(Groups, group => group.Converged);
}
