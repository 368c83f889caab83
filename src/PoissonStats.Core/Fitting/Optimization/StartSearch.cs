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
        List<ModelTerm> terms = group.Terms,
            features = terms.FindAll(term => term.Component.IsFeature && Unknown(term).Length > 0);
        if (terms.TrueForAll(term => term.Component.Kind != ComponentKind.Additive || features.Contains(term)))
        {
            // Lines alone: the first has to stand in for the continuum.
            features.Remove(terms.Find(term => term.Component.Kind == ComponentKind.Additive)!);
        }

        double[] initial = [.. box.Given.Select((given, j) => given ?? Guess(j, 0.5))],
            values = [.. initial];
        features.ForEach(feature => values[Strength(feature)] = 0);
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

    private static int Strength(ModelTerm term) =>
        term.First + Array.FindIndex(term.Component.Parameters, parameter => parameter.IsStrength);

    private int[] Unknown(ModelTerm term) => Array.FindAll(unknown, j => j >= term.First && j < term.End);

    private Minimizer Over(int[] slots) => new(group, box, slots, cancellation);

    private double Guess(int slot, double share) => box.Clamp(slot, box.Definitions[slot].Start(axis, centers, share));

    private double[] FitContinuum(double[] values, int[] slots)
    {
        int[] norms = Array.FindAll(slots, j =>
            box.Definitions[j].Kind is ParameterKind.Norm or ParameterKind.Coefficient or ParameterKind.LineArea
        );
        int[] shapes = Array.FindAll(slots, j =>
            box.Definitions[j].Kind
                is ParameterKind.Shape
                    or ParameterKind.Scale
                    or ParameterKind.Position
                    or ParameterKind.Width
        );
        int samples = shapes.Length switch
        {
            0 => 1,
            1 => 7,
            2 => 16,
            _ => 16 * shapes.Length,
        };
        return Enumerable
            .Range(1, samples)
            .Select(sample =>
            {
                double[] trial = [.. values];
                for (int k = 0; k < shapes.Length; k++)
                {
                    trial[shapes[k]] = Guess(
                        shapes[k],
                        Scatter(sample + (k / Primes.Length * samples), Primes[k % Primes.Length])
                    );
                }

                return Over(norms).Run(ShareCounts(trial, norms), norms.Length > 1 ? 2 : 0);
            })
            .OrderBy(point => point.Statistic)
            .Take(Math.Max(1, (2 * shapes.Length) - 2))
            .Select(point => Over(slots).Run(point))
            .MinBy(point => point.Statistic)!
            .Values;
    }

    // Gives each norm an equal share of the counts that the rest of the model leaves.
    private FitPoint ShareCounts(double[] values, int[] norms)
    {
        double[][][] folded = [.. group.Targets.Select(target => group.Fold(target, values))];
        double Total(int column) => folded.Sum(columns => columns[column].Sum());
        double net = group.Targets.Sum(target => target.Likelihood.NetTotal),
            gross = group.Targets.Sum(target => target.Data.Counts.Sum(Math.Abs));
        double share = Math.Max(net - Total(0), gross > 0 ? gross / 100 : 1) / norms.Length;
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
        int position = own.FirstOrDefault(j => box.Definitions[j].Kind == ParameterKind.Position, -1),
            width = own.FirstOrDefault(j => box.Definitions[j].Kind == ParameterKind.Width, -1);
        Minimizer linear = Over([.. fitted, .. own.Where(j => j != position && j != width)]),
            full = Over([.. fitted, .. own]);
        double[] places =
            position < 0 ? centers : [.. centers.Select(center => box.Clamp(position, center)).Distinct()];
        FitPoint best = group.Evaluate(values);
        int stride = 1 + (places.Length / MaxPlaces);
        do
        {
            List<FitPoint> trials = [];
            for (
                int i = position < 0 ? places.Length / 2 : stride / 2;
                i < places.Length;
                i += position < 0 ? places.Length : stride
            )
            {
                cancellation.ThrowIfCancellationRequested();
                double[] trial = [.. values];
                if (position >= 0)
                {
                    trial[position] = places[i];
                }

                if (width >= 0)
                {
                    trial[width] = box.Clamp(
                        width,
                        (places[Math.Min(i + stride, places.Length - 1)] - places[Math.Max(i - stride, 0)]) / 2
                    );
                }

                trials.Add(group.Evaluate(trial));
            }

            best = trials
                .OrderBy(trial => trial.Statistic - linear.Remaining(trial))
                .Take(2)
                .Aggregate(best, (lowest, trial) => lowest.Lower(full.Run(linear.Run(trial, 5))));
            stride *= 3;
        } while (width >= 0 && 3 * stride < places.Length);
        return best.Values;
    }
}
