using PoissonStats.Fitting.Optimization;
using PoissonStats.Models;
using PoissonStats.Models.Expressions;

namespace PoissonStats.Fitting.Search;

/// <summary>The pairs of components of one kind, which can take each other's place.</summary>
internal sealed class LikeComponents(SearchSpace space)
{
    private readonly (ModelTerm First, ModelTerm Second)[] pairs = PairsOf(space.Terms);

    /// <summary>
    /// Whether no two like components have changed places, temperatures or indices. In a profile that would follow the
    /// other component's parameter.
    /// </summary>
    public static bool HaveOneOrder(FitProblem group, double[] some, double[] others)
    {
        bool Keeps((ModelTerm First, ModelTerm Second) pair)
        {
            int key = KeyOf(pair.First.Slots, j => group.Box.Definitions[j].Kind);
            int twin = key - pair.First.First + pair.Second.First;
            return key < 0 || (some[key] < some[twin]) == (others[key] < others[twin]);
        }

        return Array.TrueForAll(PairsOf(group.Terms), Keeps);
    }

    /// <summary>The minima after each exchange that matters, as under different factors or limits.</summary>
    public IEnumerable<FitPoint> Swapped(FitPoint from) =>
        pairs
            .Select(pair => Swap(from, pair.First, pair.Second))
            .Where(swapped => !IsSame(swapped, from))
            .Select(swapped => space.Over(space.Free).Run(swapped));

    /// <summary>The minima after two lines have shared what one of them covered, which resolves a blend.</summary>
    public IEnumerable<FitPoint> Split(FitPoint from) =>
        pairs
            .Where(pair => pair.First.Component.IsFeature && pair.First.SlotOf(ParameterKind.Width) >= 0)
            .SelectMany(pair =>
                (FitPoint[])[Share(from, pair.First, pair.Second), Share(from, pair.Second, pair.First)]
            )
            .Select(shared => space.Over(space.Free).Run(shared));

    /// <summary>
    /// Numbers components whose exchange changes nothing: as close as can be to their starts, and without starts by
    /// rising place, temperature or index. The groups of a joint fit then agree on which is which.
    /// </summary>
    public FitPoint InOrder(FitPoint point, Anchors anchors)
    {
        foreach ((ModelTerm first, ModelTerm second) in pairs)
        {
            int key = KeyOf(first.Slots.Where(space.Free.Contains), space.Kind);
            if (key < 0)
            {
                continue;
            }

            FitPoint swapped = Swap(point, first, second);
            double closer = anchors.Distance(point.Values) - anchors.Distance(swapped.Values);
            bool isBetter = closer == 0 ? swapped.Values[key] < point.Values[key] : closer > 0;
            if (isBetter && IsSame(swapped, point))
            {
                point = swapped with { Converged = point.Converged };
            }
        }

        return point;
    }

    private static (ModelTerm First, ModelTerm Second)[] PairsOf(List<ModelTerm> terms) =>
        [.. terms.SelectMany((first, i) => terms.Skip(i + 1).Where(first.IsLike).Select(second => (first, second)))];

    // The parameter by which components are told apart: a place, or else the first of their shape; or −1.
    private static int KeyOf(IEnumerable<int> slots, Func<int, ParameterKind> kindOf) =>
        slots
            .Where(j => SearchSpace.IsShape(kindOf(j)))
            .OrderBy(j => kindOf(j) != ParameterKind.Position)
            .FirstOrDefault(-1);

    private static bool IsSame(FitPoint a, FitPoint b) =>
        Math.Abs(a.Statistic - b.Statistic) < 1e-7 + (1e-12 * a.Statistic);

    private FitPoint Swap(FitPoint from, ModelTerm first, ModelTerm second)
    {
        double[] values = [.. from.Values];
        foreach ((int a, int b) in first.Slots.Zip(second.Slots))
        {
            Set(values, a, from.Values[b]);
            Set(values, b, from.Values[a]);
        }

        return space.Evaluate(values);
    }

    private FitPoint Share(FitPoint from, ModelTerm giver, ModelTerm taker)
    {
        double[] values = [.. from.Values];
        double width = from.Values[giver.SlotOf(ParameterKind.Width)];
        foreach ((int a, int b) in giver.Slots.Zip(taker.Slots))
        {
            bool isPlace = space.Kind(a) == ParameterKind.Position;
            double value = from.Values[a];
            double shift = isPlace ? Math.Max(0.8 * width, space.Spacing(a, value)) : 0;
            Set(values, a, isPlace ? value - shift : value / 2);
            Set(values, b, isPlace ? value + shift : value / 2);
        }

        return space.Evaluate(values);
    }

    private void Set(double[] values, int slot, double value)
    {
        if (space.Free.Contains(slot))
        {
            values[slot] = space.Box.Clamp(slot, value);
        }
    }
}
