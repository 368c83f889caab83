using PoissonStats.Fitting.Optimization;
using PoissonStats.Models;

namespace PoissonStats.Fitting.Search;

/// <summary>Fits a continuum from shapes that are spread over all likely values.</summary>
internal sealed class ContinuumSearch(SearchSpace space, int[] slots)
{
    private static readonly int[] Primes = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
    private readonly int[] norms = Array.FindAll(slots, j => space.Box.Definitions[j].IsAmplitude);
    private readonly int[] shapes = Array.FindAll(slots, space.IsShape);
    private readonly double net = space.Group.Targets.Sum(target => target.Likelihood.NetTotal);
    private readonly double gross = space.Group.Targets.Sum(target => target.Data.Counts.Sum(Math.Abs));

    private int Samples =>
        shapes.Length switch
        {
            0 => 1,
            1 => 7,
            2 => 16,
            _ => 16 * shapes.Length,
        };

    /// <summary>The minimum of a continuum that is not expected to have several.</summary>
    public FitPoint One(double[] values)
    {
        int fullFits = Math.Max(1, (2 * shapes.Length) - 2);
        IEnumerable<FitPoint> fits = Ranked(values).Take(fullFits).Select(point => space.Over(slots).Run(point));
        return fits.MinBy(point => point.Statistic)!;
    }

    /// <summary>Different minima, deepest first.</summary>
    public List<FitPoint> Several(double[] values) =>
        space.Race(Ranked(values).Take(Math.Max(1, 4 * shapes.Length)), slots, finalists: 4);

    // The van der Corput sequence; with a prime base for each parameter, the Halton points.
    private static double Scatter(int index, int radix) =>
        index == 0 ? 0 : ((index % radix) + Scatter(index / radix, radix)) / radix;

    private IEnumerable<FitPoint> Ranked(double[] values)
    {
        double[][] trials = [.. Enumerable.Range(1, Samples).Select(sample => Sample(values, sample))];
        if (norms.Length > 1)
        {
            Minimizer sharing = space.Over(norms);
            return trials
                .Select(trial => sharing.Run(space.Evaluate(trial), iterations: 2))
                .OrderBy(point => point.Statistic);
        }

        // Only those that are taken need their derivatives.
        return trials
            .OrderBy(space.Group.Value)
            .Select(space.Evaluate)
            .Where(point => point.IsPossible)
            .DefaultIfEmpty(FitPoint.Impossible(trials[0]));
    }

    private double[] Sample(double[] values, int sample)
    {
        double[] trial = [.. values];
        for (int k = 0; k < shapes.Length; k++)
        {
            int index = sample + (k / Primes.Length * Samples);
            trial[shapes[k]] = space.Guess(shapes[k], Scatter(index, Primes[k % Primes.Length]));
        }

        ShareCounts(trial);
        return trial;
    }

    // Gives each norm an equal share of the counts that the rest of the model leaves. A spline starts flat, with its
    // knots at 1, and they count as one norm.
    private void ShareCounts(double[] values)
    {
        bool IsKnot(int j) => space.Kind(j) == ParameterKind.Knot;

        double[] totals = space.Totals(values, norms);
        double Total(int j) => totals[1 + Array.IndexOf(norms, j)];

        int[][] units = [.. norms.GroupBy(j => IsKnot(j) ? space.TermOf(j)!.First : j).Select(unit => unit.ToArray())];
        double rest = totals[0] - norms.Where(IsKnot).Sum(Total);
        double least = gross > 0 ? gross / 100 : 1;
        double share = Math.Max(net - rest, least) / units.Length;
        foreach (int[] unit in units)
        {
            double perUnit = unit.Sum(Total);
            double? known = IsKnot(unit[0]) ? space.TermOf(unit[0])!.Slots.Average(j => space.Box.Given[j]) : null;
            foreach (int j in unit)
            {
                values[j] = space.Box.Clamp(j, known ?? (perUnit > 0 ? share / perUnit : 1));
            }
        }
    }
}
