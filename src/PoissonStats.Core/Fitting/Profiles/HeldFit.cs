using PoissonStats.Fitting.Optimization;
using PoissonStats.Fitting.Parameters;
using PoissonStats.Fitting.Results;
using PoissonStats.Fitting.Search;
using PoissonStats.Numerics;

namespace PoissonStats.Fitting.Profiles;

/// <summary>A fit in which some parameters are held, and cost no derivatives. It may serve many threads.</summary>
internal sealed class HeldFit
{
    private const int Approaches = 4;

    // A step that promises more than this, and was not taken, leads nowhere: as from a minimum in a corner.
    private const double Negligible = 1e-7;

    private readonly ParameterPlan plan;
    private readonly JointObjective joint;
    private readonly ParameterBox[] searchBoxes;

    // For each group, the slots that are held in it, and which of the held parameters each is.
    private readonly (int Slot, int Axis)[][] held;

    // The statistic of the groups that do not move.
    private readonly double rest;

    public HeldFit(RestoredFit fit, (int Group, int Slot)[] places)
    {
        int[] globals = fit.Joint.Globals;
        (int Slot, int Axis)[] HeldIn(int g) =>
            [
                .. from axis in Enumerable.Range(0, places.Length)
                where places[axis].Group == g || globals.Contains(places[axis].Slot)
                select (places[axis].Slot, axis),
            ];
        FitProblem WithoutHeld(int g)
        {
            FitProblem group = fit.Joint.Groups[g];
            return group with { Columns = [.. group.Columns.Except(HeldIn(g).Select(each => each.Slot))] };
        }

        int[] all = [.. Enumerable.Range(0, fit.Joint.Groups.Length)];
        int[] moving = Array.FindAll(all, g => globals.Length > 0 || HeldIn(g).Length > 0);
        int[] varied = [.. globals.Except(places.Select(place => place.Slot))];
        plan = fit.Plan;
        held = Array.ConvertAll(moving, HeldIn);
        FitProblem[] started = FreshStart.Groups(plan, fit.Joint.Groups);
        searchBoxes = Array.ConvertAll(moving, g => started[g].Box);
        joint = new(Array.ConvertAll(moving, WithoutHeld), varied, fit.Joint.Cancellation);
        rest = all.Except(moving).Sum(g => fit.Best.Groups[g].Statistic);
        Best = Describe(Array.ConvertAll(moving, g => fit.Best.Groups[g]), converged: true);
    }

    /// <summary>The fit's own minimum.</summary>
    public HeldMinimum Best { get; }

    public bool IsRugged => joint.IsRugged;

    /// <summary>Minimises with the held parameters at the given values, and the others from the given start.</summary>
    public HeldMinimum Minimize(double[] at, double[][] start)
    {
        joint.Cancellation.ThrowIfCancellationRequested();
        FitPoint[] points = [.. joint.Groups.Select((group, g) => group.Evaluate(Holding(g, at, start[g])))];
        if (!Array.TrueForAll(points, point => point.IsPossible))
        {
            return Describe(points, converged: false);
        }

        JointPoint least = joint.Minimize(points[0].Values, points);
        return Describe(least.Groups, least.Converged);
    }

    /// <summary>The same in several short steps, so that the other parameters can follow.</summary>
    public HeldMinimum Approach(double[] at, HeldMinimum from)
    {
        double[] origin = new double[at.Length];
        for (int g = 0; g < held.Length; g++)
        {
            foreach ((int slot, int axis) in held[g])
            {
                origin[axis] = from.Values[g][slot];
            }
        }

        for (int step = 1; step < Approaches; step++)
        {
            double share = (double)step / Approaches;
            HeldMinimum next = Minimize([.. origin.Zip(at, (a, b) => a + (share * (b - a)))], from.Values);
            from = next.IsPossible ? next : from;
        }

        return Minimize(at, from.Values);
    }

    /// <summary>Minimises by the search of a new fit, which can find a valley that nothing leads into.</summary>
    public HeldMinimum? Search(double[] at)
    {
        FitProblem Started(FitProblem group, int g)
        {
            int[] slots = Array.ConvertAll(held[g], each => each.Slot);
            return group with { Box = searchBoxes[g].With(slots, Holding(g, at, Best.Values[g])) };
        }

        JointObjective started = joint with { Groups = [.. joint.Groups.Select(Started)] };
        JointPoint? found = OtherValley.Search(plan, started, Best.Values);
        return found is null ? null : Minimize(at, Array.ConvertAll(found.Groups, point => point.Values));
    }

    /// <summary>The values one step beyond a row of minima at equal steps, of which the last comes first.</summary>
    public double[][] Beyond(params HeldMinimum[] row)
    {
        double[][] values = Array.ConvertAll(row[0].Values, own => own.ToArray());
        double[] offsets = new double[row.Length];
        for (int g = 0; g < values.Length; g++)
        {
            FitProblem group = joint.Groups[g];
            foreach (int j in group.Columns)
            {
                double last = values[g][j];
                bool byRatios = Array.TrueForAll(row, each => each.Values[g][j] + each.Remainders[g][j] > 0);
                for (int i = 0; i < row.Length; i++)
                {
                    offsets[i] = group.Box.StepTo(j, last, row[i].Values[g][j] + row[i].Remainders[g][j], byRatios);
                }

                double moved = group.Box.Move(j, last, Extrapolate(offsets), byRatios);
                values[g][j] = group.Box.IsAtLimit(j, moved) ? last : moved;
            }
        }

        return values;
    }

    /// <summary>
    /// Whether three minima in a row lie in one valley: the third within 1σ of where the others point.
    /// </summary>
    public bool AreInLine(HeldMinimum first, HeldMinimum second, HeldMinimum third)
    {
        double[][] expected = Beyond(second, first);
        for (int g = 0; g < expected.Length; g++)
        {
            foreach (int j in joint.Groups[g].Columns)
            {
                double miss = third.Values[g][j] - expected[g][j];
                if (miss * miss * Math.Max(second.Information[g][j], third.Information[g][j]) > 1)
                {
                    return false;
                }
            }
        }

        return true;
    }

    // Newton's series of backward differences, for as long as its terms shrink: they do not across a bend or a jump.
    private static double Extrapolate(double[] differences)
    {
        double sum = differences[0];
        double last = double.PositiveInfinity;
        for (int order = 1; order < differences.Length; order++)
        {
            for (int i = 0; i < differences.Length - order; i++)
            {
                differences[i] -= differences[i + 1];
            }

            if (Math.Abs(differences[0]) > last)
            {
                break;
            }

            sum += differences[0];
            last = Math.Abs(differences[0]);
        }

        return sum;
    }

    private double[] Holding(int group, double[] at, double[] others)
    {
        double[] values = [.. others];
        foreach ((int slot, int axis) in held[group])
        {
            values[slot] = at[axis];
        }

        return values;
    }

    private HeldMinimum Describe(FitPoint[] points, bool converged)
    {
        static double[] Diagonal(FitPoint point) => [.. point.Values.Select((_, j) => point.Information[j, j])];

        double[] Remainder(FitPoint point, int g)
        {
            double[] step = new Submatrix(point.Information, joint.OwnWithinLimits(g, point)).Step(point.Gradient);
            return -Spans.Dot(step, point.Gradient) < Negligible ? step : new double[step.Length];
        }

        double statistic = rest + points.Sum(point => point.Statistic);
        double[][] values = Array.ConvertAll(points, point => point.Values);
        return new(statistic, converged, values, [.. points.Select(Remainder)], Array.ConvertAll(points, Diagonal));
    }
}
