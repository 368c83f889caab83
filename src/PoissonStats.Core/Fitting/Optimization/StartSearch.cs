using PoissonStats.Fitting.Parameters;
using PoissonStats.Models;
using PoissonStats.Models.Expressions;

namespace PoissonStats.Fitting.Optimization;

/// <summary>Finds starting values for one data group: first the continuum, then each line or edge in turn.</summary>
internal sealed class StartSearch(FitProblem group, CancellationToken cancellation)
{
    private const int MaxPlaces = 300;
    private static readonly int[] Primes = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
    private readonly ParameterBox box = group.Box;
    private readonly int[] unknown = Array.FindAll(group.Columns, j => group.Box.Given[j] is null);
    private readonly AxisRange axis = FitTarget.Axis(group.Targets);
    private readonly double[] centers =
    [
        .. group.Targets.SelectMany(target => target.Folding.Centers).Distinct().Order(),
    ];

    public double[] Run()
    {
        List<ModelTerm> features = UnknownFeatures();
        double[] initial = [.. box.Given.Select((given, j) => given ?? Guess(j, 0.5))];
        double[] values = [.. initial];
        foreach (ModelTerm feature in features)
        {
            values[Strength(feature)] = 0;
        }

        int[] fitted = [.. unknown.Except(features.SelectMany(Unknown))];
        values = FitContinuum(values, fitted);
        foreach (ModelTerm feature in features)
        {
            values[Strength(feature)] = initial[Strength(feature)];
            values = Place(feature, values, fitted);
            fitted = [.. fitted, .. Unknown(feature)];
        }

        return values;
    }

    // The van der Corput sequence; with a prime base for each parameter, the Halton points.
    private static double Scatter(int index, int radix) =>
        index == 0 ? 0 : ((index % radix) + Scatter(index / radix, radix)) / radix;

    private static IEnumerable<int> EveryNth(int stride, int length)
    {
        for (int i = stride / 2; i < length; i += stride)
        {
            yield return i;
        }
    }

    private static int Strength(ModelTerm term) =>
        term.First + Array.FindIndex(term.Component.Parameters, parameter => parameter.IsStrength);

    private static bool IsLinear(ParameterKind kind) =>
        kind is ParameterKind.Norm or ParameterKind.Coefficient or ParameterKind.LineArea;

    private static bool IsShape(ParameterKind kind) =>
        kind is ParameterKind.Shape or ParameterKind.Scale or ParameterKind.Position or ParameterKind.Width;

    private List<ModelTerm> UnknownFeatures()
    {
        List<ModelTerm> features = group.Terms.FindAll(term => term.Component.IsFeature && Unknown(term).Length > 0);
        List<ModelTerm> additive = group.Terms.FindAll(term => term.Component.Kind == ComponentKind.Additive);
        if (additive.Count > 0 && additive.TrueForAll(features.Contains))
        {
            // Lines alone: the first has to stand in for the continuum.
            features.Remove(additive[0]);
        }

        return features;
    }

    private int[] Unknown(ModelTerm term) => Array.FindAll(unknown, j => j >= term.First && j < term.End);

    private Minimizer Over(int[] slots) => new(group, box, slots, cancellation);

    private double Guess(int slot, double share) => box.Clamp(slot, box.Definitions[slot].Start(axis, centers, share));

    private double[] FitContinuum(double[] values, int[] slots)
    {
        int[] norms = Array.FindAll(slots, j => IsLinear(box.Definitions[j].Kind));
        int[] shapes = Array.FindAll(slots, j => IsShape(box.Definitions[j].Kind));
        int samples = shapes.Length switch
        {
            0 => 1,
            1 => 7,
            2 => 16,
            _ => 16 * shapes.Length,
        };

        FitPoint Sample(int sample)
        {
            double[] trial = [.. values];
            for (int k = 0; k < shapes.Length; k++)
            {
                int index = sample + (k / Primes.Length * samples);
                trial[shapes[k]] = Guess(shapes[k], Scatter(index, Primes[k % Primes.Length]));
            }

            return Over(norms).Run(ShareCounts(trial, norms), iterations: norms.Length > 1 ? 2 : 0);
        }

        IEnumerable<FitPoint> ranked = Enumerable.Range(1, samples).Select(Sample).OrderBy(point => point.Statistic);
        int fullFits = Math.Max(1, (2 * shapes.Length) - 2);
        IEnumerable<FitPoint> fits = ranked.Take(fullFits).Select(point => Over(slots).Run(point));
        return fits.MinBy(point => point.Statistic)!.Values;
    }

    // Gives each norm an equal share of the counts that the rest of the model leaves.
    private FitPoint ShareCounts(double[] values, int[] norms)
    {
        double[][][] folded = [.. group.Targets.Select(target => group.Fold(target, values))];
        double Total(int column) => folded.Sum(columns => columns[column].Sum());
        double net = group.Targets.Sum(target => target.Likelihood.NetTotal);
        double gross = group.Targets.Sum(target => target.Data.Counts.Sum(Math.Abs));
        double least = gross > 0 ? gross / 100 : 1;
        double share = Math.Max(net - Total(0), least) / norms.Length;
        foreach (int j in norms)
        {
            double perUnit = Total(1 + Array.IndexOf(group.Columns, j));
            values[j] = box.Clamp(j, perUnit > 0 ? share / perUnit : 1);
        }

        return group.Evaluate(values);
    }

    // Ranks places by the score test at each of several widths, and fits from the best two of each.
    private double[] Place(ModelTerm feature, double[] values, int[] fitted)
    {
        int[] own = Unknown(feature);
        int position = own.FirstOrDefault(j => box.Definitions[j].Kind == ParameterKind.Position, -1);
        int width = own.FirstOrDefault(j => box.Definitions[j].Kind == ParameterKind.Width, -1);
        Minimizer linear = Over([.. fitted, .. own.Where(j => j != position && j != width)]);
        Minimizer full = Over([.. fitted, .. own]);
        double[] places =
            position < 0 ? centers : [.. centers.Select(center => box.Clamp(position, center)).Distinct()];

        FitPoint Trial(int i, int stride)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] trial = [.. values];
            if (position >= 0)
            {
                trial[position] = places[i];
            }

            if (width >= 0)
            {
                double before = places[Math.Max(i - stride, 0)];
                double after = places[Math.Min(i + stride, places.Length - 1)];
                trial[width] = box.Clamp(width, (after - before) / 2);
            }

            return group.Evaluate(trial);
        }

        FitPoint best = group.Evaluate(values);
        int stride = 1 + (places.Length / MaxPlaces);
        do
        {
            IEnumerable<int> tried = position < 0 ? [places.Length / 2] : EveryNth(stride, places.Length);
            FitPoint[] trials = [.. tried.Select(i => Trial(i, stride))];
            foreach (FitPoint trial in trials.OrderBy(trial => trial.Statistic - linear.Remaining(trial)).Take(2))
            {
                best = best.Lower(full.Run(linear.Run(trial, iterations: 5)));
            }

            stride *= 3;
        } while (width >= 0 && 3 * stride < places.Length);
        return best.Values;
    }
}
