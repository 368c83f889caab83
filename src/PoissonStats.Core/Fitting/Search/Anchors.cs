using PoissonStats.Fitting.Optimization;
using PoissonStats.Fitting.Parameters;
using PoissonStats.Models;

namespace PoissonStats.Fitting.Search;

/// <summary>
/// The starts that tie a component to a feature of the data: a place, a temperature or other scale, or an index.
/// </summary>
internal sealed class Anchors
{
    private const int MaxStrides = 100;

    // The share of the range of the data within which a line is still near its start.
    private const double Neighbourhood = 0.1;

    private readonly SearchSpace space;
    private readonly int[] slots;

    public Anchors(SearchSpace space)
    {
        this.space = space;
        slots = [.. space.Free.Except(space.Unknown).Where(Ties)];
    }

    public bool IsEmpty => slots.Length == 0;

    /// <summary>How far the values lie from the starts, to compare ways of numbering like components.</summary>
    public double Distance(double[] values) => slots.Sum(j => Math.Pow(Offset(j, values), 2));

    /// <summary>Whether each component is still with the feature that it has at the reference.</summary>
    public bool Keep(FitPoint reference, FitPoint point) => Array.TrueForAll(slots, j => Keeps(j, reference, point));

    /// <summary>
    /// Minimises with the started places moving by short strides, so that none leaps to another feature.
    /// </summary>
    public FitPoint Walk(FitPoint point, int[] fitted)
    {
        int[] places = [.. slots.Intersect(fitted).Where(IsPlace)];
        for (int stride = 0; stride < MaxStrides && places.Length > 0; stride++)
        {
            ParameterBox near = Around(point.Values, places);
            point = space.Over(fitted, near).Run(point);
            bool IsStopped(int j) => near.IsAtLimit(j, point.Values[j]) && !space.Box.IsAtLimit(j, point.Values[j]);
            if (!Array.Exists(places, IsStopped))
            {
                return point;
            }
        }

        return space.Over(fitted).Run(point);
    }

    /// <summary>Limits that keep the started places, but for one, within their features.</summary>
    public ParameterBox Confine(FitPoint point, int except, double sigmas)
    {
        ParameterBox box = space.Box;
        foreach (int j in slots.Where(j => j != except && IsPlace(j)))
        {
            double error = 1 / Math.Sqrt(point.Information[j, j]);
            box = box.Within(j, point.Values[j], Math.Max(3 * Stride(j, point.Values), 3 * sigmas * error));
        }

        return box;
    }

    // A line may also widen over its start; and where there is only noise, one ripple is as good as the next.
    private bool Keeps(int slot, FitPoint reference, FitPoint point)
    {
        double offset = Offset(slot, point.Values);
        if (offset <= Offset(slot, reference.Values) + Slack(slot))
        {
            return true;
        }

        double width = Width(slot, point.Values);
        if (width == 0 || offset > Neighbourhood * (space.Centers[^1] - space.Centers[0]))
        {
            return false;
        }

        int strength = space.TermOf(slot)!.Strength;
        bool isNoise =
            space.Free.Contains(strength) && reference.SignalToNoise(strength) < 1 && point.SignalToNoise(strength) < 3;
        return isNoise || offset <= 1.5 * width;
    }

    private ParameterBox Around(double[] values, int[] places) =>
        places.Aggregate(space.Box, (box, j) => box.Within(j, values[j], Stride(j, values)));

    private bool Ties(int slot) =>
        space.Kind(slot) switch
        {
            ParameterKind.Position or ParameterKind.Scale => true,
            ParameterKind.Shape => space.TermOf(slot)?.Component.Kind == ComponentKind.Additive,
            _ => false,
        };

    private bool IsPlace(int slot) => space.Kind(slot) == ParameterKind.Position;

    private double Stride(int slot, double[] values) =>
        Math.Max(Width(slot, values), 2 * space.Spacing(slot, values[slot]));

    private double Width(int slot, double[] values)
    {
        int width = IsPlace(slot) ? space.TermOf(slot)?.SlotOf(ParameterKind.Width) ?? -1 : -1;
        return width < 0 ? 0 : values[width];
    }

    private double Offset(int slot, double[] values)
    {
        double start = space.Box.Given[slot]!.Value;
        return Math.Abs(
            space.Kind(slot) == ParameterKind.Scale ? Math.Log(values[slot] / start) : values[slot] - start
        );
    }

    // Two channels for a place, and a half for an index or for the logarithm of a scale.
    private double Slack(int slot) => IsPlace(slot) ? 2 * space.Spacing(slot, space.Box.Given[slot]!.Value) : 0.5;
}
