using PoissonStats.Fitting.Optimization;
using PoissonStats.Fitting.Parameters;
using PoissonStats.Models;
using PoissonStats.Models.Expressions;
using PoissonStats.Numerics;

namespace PoissonStats.Fitting.Search;

/// <summary>The parameters of one data group as a search sees them, and the fits that all its stages make.</summary>
internal sealed class SearchSpace
{
    /// <summary>Minima whose statistics differ by less are taken to be one.</summary>
    public const double Distinct = 0.01;

    private readonly CancellationToken cancellation;
    private readonly AxisRange axis;
    private double[]? centers;

    /// <param name="group">The statistic.</param>
    /// <param name="held">Parameters that keep their given values, though the group has derivatives by them.</param>
    /// <param name="cancellation">Stops the search.</param>
    public SearchSpace(FitProblem group, int[] held, CancellationToken cancellation)
    {
        this.cancellation = cancellation;
        Group = group;
        Terms = group.Terms;
        Free = [.. group.Columns.Except(held)];
        Unknown = Array.FindAll(Free, j => group.Box.Given[j] is null);
        axis = FitTarget.Axis(group.Targets);
    }

    public FitProblem Group { get; }

    public ParameterBox Box => Group.Box;

    public List<ModelTerm> Terms { get; }

    public int[] Free { get; }

    /// <summary>The free parameters that were given no start.</summary>
    public int[] Unknown { get; }

    /// <summary>The centres of all channels, ascending.</summary>
    public double[] Centers => centers ??= DistinctCenters();

    /// <summary>The lowest of the points, passing over those that repeat a lower one.</summary>
    public static List<FitPoint> Lowest(IEnumerable<FitPoint> points, int most)
    {
        List<FitPoint> kept = [];
        foreach (FitPoint point in points.OrderBy(point => point.Statistic))
        {
            if (kept.Count == 0 || point.Statistic - kept[^1].Statistic > Distinct)
            {
                kept.Add(point);
            }
            else if (point.Converged && !kept[^1].Converged)
            {
                kept[^1] = point;
            }
        }

        return [.. kept.Take(most)];
    }

    /// <summary>The places in a scan that lie no higher than their neighbours, lowest first.</summary>
    public static IEnumerable<int> Dips(double[] scan)
    {
        bool IsDip(int i) => (i == 0 || scan[i] < scan[i - 1]) && (i == scan.Length - 1 || scan[i] <= scan[i + 1]);

        return Enumerable.Range(0, scan.Length).Where(IsDip).OrderBy(i => scan[i]);
    }

    public static bool IsShape(ParameterKind kind) =>
        kind is ParameterKind.Shape or ParameterKind.Scale or ParameterKind.Position or ParameterKind.Width;

    public ParameterKind Kind(int slot) => Box.Definitions[slot].Kind;

    public bool IsShape(int slot) => IsShape(Kind(slot));

    public ModelTerm? TermOf(int slot) => Terms.Find(term => term.Holds(slot));

    public double Guess(int slot, double share)
    {
        double stretch = Box.Stretch[slot];
        double[] places = stretch == 1 ? Centers : Array.ConvertAll(Centers, center => stretch * center);
        return Box.Clamp(slot, Box.Definitions[slot].Start(axis.Stretched(stretch), places, share));
    }

    /// <summary>A place or a width on the axis of the data, as the value of a parameter in its own frame.</summary>
    public double FromData(int slot, double value) => Box.Clamp(slot, Box.Stretch[slot] * value);

    /// <summary>The distance between channels at the value of a place parameter, in its frame.</summary>
    public double Spacing(int slot, double value) => Box.Stretch[slot] * Spacing(value / Box.Stretch[slot]);

    /// <summary>The distance between channels at a place on the axis.</summary>
    public double Spacing(double place)
    {
        int found = Array.BinarySearch(Centers, place);
        int next = found < 0 ? ~found : found;
        int first = Math.Clamp(next - 2, 0, Centers.Length - 1);
        int last = Math.Clamp(next + 1, 0, Centers.Length - 1);
        return last > first ? (Centers[last] - Centers[first]) / (last - first) : axis.Span;
    }

    public FitPoint Evaluate(double[] values)
    {
        cancellation.ThrowIfCancellationRequested();
        return Group.Evaluate(values);
    }

    public Minimizer Over(int[] slots, ParameterBox? box = null) => new(Group, box ?? Box, slots, cancellation);

    /// <summary>Takes some steps from every start, and follows only the most promising to their minima.</summary>
    public List<FitPoint> Race(IEnumerable<FitPoint> starts, int[] slots, int finalists)
    {
        Minimizer minimizer = Over(slots);
        List<FitPoint> leading = Lowest(starts.Select(start => minimizer.Run(start, iterations: 7)), finalists);
        return Lowest(leading.Select(point => minimizer.Run(point)), finalists);
    }

    /// <summary>The counts in all bins of the model, and then of its derivative by each of the given slots.</summary>
    public double[] Totals(double[] values, int[] slots)
    {
        cancellation.ThrowIfCancellationRequested();
        FitProblem bySlots = Group with { Columns = slots };
        double[] totals = new double[slots.Length + 1];
        foreach (FitTarget target in Group.Targets)
        {
            Spans.AddScaled(totals, 1, Array.ConvertAll(bySlots.Fold(target, values), column => Spans.Sum(column)));
        }

        return totals;
    }

    private double[] DistinctCenters()
    {
        double[] all = [.. Group.Targets.SelectMany(target => target.Folding.Centers)];
        Array.Sort(all);
        return [.. all.Where((center, i) => i == 0 || center != all[i - 1])];
    }
}
