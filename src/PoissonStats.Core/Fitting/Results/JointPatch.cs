using PoissonStats.Fitting.Optimization;
using PoissonStats.Fitting.Parameters;
using PoissonStats.Numerics;

namespace PoissonStats.Fitting.Results;

/// <summary>
/// The statistic of all groups to second order in the global parameters, within corners that lie a radius either way
/// along each axis, or on a limit. The axes are uncorrelated, and in units of the error. A parameter that is at its
/// limit in the centre is so in the whole patch.
/// </summary>
/// <remarks>
/// The higher orders grow outward, and a bend that crosses the patch, as where some group's parameter meets its limit,
/// has a corner behind it. So the corners show how far the patch is from the truth.
/// </remarks>
internal sealed class JointPatch
{
    // What rounding may add to a coordinate that a limit keeps at 0.
    private const double Slack = 1e-6;

    private readonly FitPoint center;
    private readonly ParameterBox box;
    private readonly int[] globals;
    private readonly Axis[] axes;

    /// <summary>Expands about a point whose information on the global parameters is positive.</summary>
    public JointPatch(JointObjective joint, JointPoint point)
    {
        center = new(point.Values, point.Statistic, point.Gradient, point.Information);
        box = joint.Groups[0].Box;
        Hessian = joint.Hessian(point);

        // An axis moves only the parameters before its own, so those at a limit come last.
        globals = [.. joint.Globals.OrderBy(k => box.IsAtLimit(k, point.Values[k]))];
        axes = [.. globals.Select((k, i) => AxisOf(k, globals[..i]))];
    }

    /// <summary>Half the true Hessian.</summary>
    public double[,] Hessian { get; }

    public double Radius { get; set; }

    public IEnumerable<double[]> Corners =>
        from axis in axes
        from step in (double[])[-Math.Min(Radius, axis.RoomBelow), Math.Min(Radius, axis.RoomAbove)]
        where step != 0
        select Moved(axis, step);

    /// <summary>How far out the values lie: 0 at the centre, and 1 on the faces between the corners.</summary>
    public double Reach(double[] values)
    {
        double[] offset = Offset(values);
        double reach = 0;
        foreach (Axis axis in axes)
        {
            double along = Spans.Dot(axis.Dual, offset);
            reach += Math.Abs(along) / (Math.Min(Radius, along < 0 ? axis.RoomBelow : axis.RoomAbove) + Slack);
        }

        return reach;
    }

    /// <summary>The expansion. Its information is that of the centre.</summary>
    public FitPoint At(double[] values)
    {
        double[] offset = Offset(values);
        double[] gradient = Submatrix.Product(Hessian, offset);
        Spans.AddScaled(gradient, 1, center.Gradient);
        double statistic = center.Statistic + Spans.Dot(offset, center.Gradient) + Spans.Dot(offset, gradient);
        return new(values, statistic, gradient, center.Information);
    }

    /// <summary>The error in a minimum within the patch that the true statistic at a corner points to.</summary>
    public double Error(FitPoint corner)
    {
        FitPoint expected = At(corner.Values);
        double[] miss = [.. corner.Gradient];
        Spans.AddScaled(miss, -1, expected.Gradient);
        double squared = axes.Sum(axis => Math.Pow(Spans.Dot(axis.Direction, miss), 2));

        // A term c x y² is 0 at the corners, but has half a slope of c r²/2 there, and reaches 4 c r³/27 between them.
        // A wrong slope also moves the minimum, which lowers it by the square.
        return Math.Abs(corner.Statistic - expected.Statistic) + (8.0 / 27 * Radius * Math.Sqrt(squared)) + squared;
    }

    private double[] Offset(double[] values)
    {
        double[] offset = ParameterValues.With(center.Values, globals, values);
        Spans.AddScaled(offset, -1, center.Values);
        return offset;
    }

    private double[] Moved(Axis axis, double step)
    {
        double[] values = [.. center.Values];
        foreach (int k in globals)
        {
            values[k] = box.Clamp(k, values[k] + (step * axis.Direction[k]));
        }

        return values;
    }

    private Axis AxisOf(int global, int[] following)
    {
        double[,] information = center.Information;
        double[] response = JointObjective.Response(information, new(information, following), global);
        double length = Math.Sqrt(Spans.Dot(response, Submatrix.Product(information, response)));
        double[] direction = Array.ConvertAll(response, change => change / length);
        double RoomOf(int k, double change) =>
            change == 0
                ? double.PositiveInfinity
                : ((change < 0 ? box.Low[k] : box.High[k]) - center.Values[k]) / change;
        bool isHeld = box.IsAtLimit(global, center.Values[global]);
        double Room(int sign) => isHeld ? 0 : globals.Min(k => RoomOf(k, sign * direction[k]));

        return new(direction, Submatrix.Product(information, direction), Room(-1), Room(1));
    }

    /// <summary>A step of one error, the vector that measures such steps, and how many the limits allow.</summary>
    private sealed record Axis(double[] Direction, double[] Dual, double RoomBelow, double RoomAbove);
}
