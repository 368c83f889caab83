using PoissonStats.Numerics;

namespace PoissonStats.Fitting.Profiles;

/// <summary>Minimises at every point of a grid, outward from the best fit, and then mends what went astray.</summary>
/// <remarks>
/// The points of a wave read only those of earlier waves, so the result does not depend on the number of threads.
/// </remarks>
internal sealed class ProfileWalk(HeldFit fit, ProfileAxis[] axes, ProfileOptions options)
{
    // A curve is walked in strides, since it has only two ends for threads to work on. The rest is one wave.
    private const int Stride = 4;

    // A polynomial through so many minima mostly meets the next so closely that its first evaluation is its last.
    private const int Predictors = 5;

    // A fit that may have several minima is searched afresh at some points. Each costs as much as the fit did.
    private const int MostSearches = 40;
    private const int PointsPerSearch = 5;
    private const double GoldenRatio = 1.618033988749895;

    private const double Gain = 1e-3;
    private const double ShareOfWalk = 0.8;

    private static readonly (int X, int Y)[] Directions = [(1, 0), (-1, 0), (0, 1), (0, -1)];

    private readonly int columns = axes[0].Values.Length;
    private readonly int rows = axes.Length == 2 ? axes[1].Values.Length : 1;
    private readonly (int X, int Y) center = (axes[0].Nearest, axes.Length == 2 ? axes[1].Nearest : 0);
    private readonly Dictionary<(int X, int Y), HeldMinimum> found = [];

    /// <summary>The minimum at each point, row by row.</summary>
    public HeldMinimum[] Run()
    {
        (int X, int Y)[] points = [.. Enumerable.Range(0, columns * rows).Select(i => (i % columns, i / columns))];
        int done = 0;
        HeldMinimum Counted((int X, int Y) point)
        {
            options.Progress?.Invoke(ShareOfWalk * Interlocked.Increment(ref done) / points.Length);
            return First(point);
        }

        foreach (IGrouping<int, (int X, int Y)> wave in points.GroupBy(WaveOf).OrderBy(wave => wave.Key))
        {
            Solve([.. wave], Counted);
        }

        if (fit.IsRugged)
        {
            Solve(Array.FindAll(points, IsSampled), point => Better(found[point], FromBest(point)));
            Solve(Searched(), point => Better(found[point], fit.Search(At(point)) ?? found[point]));
        }

        // A better valley spreads by one point in a round.
        HashSet<(int X, int Y)> changed = [.. points];
        for (int round = 0; round < columns + rows && changed.Count > 0; round++)
        {
            options.Progress?.Invoke(1 - ((1 - ShareOfWalk) / (round + 1)));
            HashSet<(int X, int Y)> sources = changed;
            changed = Solve(points, point => Mend(point, sources));
        }

        return Array.ConvertAll(points, point => found[point]);
    }

    private static HeldMinimum Better(HeldMinimum old, HeldMinimum other)
    {
        bool settles = other.Converged && !old.Converged && other.Statistic < old.Statistic + Gain;
        return settles || other.Statistic < old.Statistic - Gain ? other : old;
    }

    // Returns the points that changed.
    private HashSet<(int X, int Y)> Solve((int X, int Y)[] points, Func<(int X, int Y), HeldMinimum> solve)
    {
        var results = new HeldMinimum[points.Length];
        Chunks.For(points.Length, options.Threads, i => results[i] = solve(points[i]));
        HashSet<(int X, int Y)> changed = [];
        for (int i = 0; i < points.Length; i++)
        {
            if (!ReferenceEquals(found.GetValueOrDefault(points[i]), results[i]))
            {
                found[points[i]] = results[i];
                changed.Add(points[i]);
            }
        }

        return changed;
    }

    private int Ring((int X, int Y) point) => Math.Max(Math.Abs(point.X - center.X), Math.Abs(point.Y - center.Y));

    private int WaveOf((int X, int Y) point) => rows == 1 && Ring(point) % Stride != 0 ? int.MaxValue : Ring(point);

    // The step that leads to a point from one of an earlier wave.
    private (int X, int Y) StepTo((int X, int Y) point)
    {
        int ring = Ring(point);
        int length = rows == 1 ? 1 + ((ring - 1) % Stride) : 1;
        int Along(int offset) => Math.Abs(offset) == ring ? length * Math.Sign(offset) : 0;

        return (Along(point.X - center.X), Along(point.Y - center.Y));
    }

    // Where a fit may have several minima, these points are also started from the best fit.
    private bool IsSampled((int X, int Y) point) => rows == 1 || (point.X % Stride == 0 && point.Y % Stride == 0);

    // The corners, and a golden lattice: its points keep apart in both parameters, so few strips lie between them.
    private (int X, int Y)[] Searched()
    {
        int count = Math.Min(MostSearches, rows == 1 ? columns : columns * rows / PointsPerSearch);
        (int, int) Lattice(int i) => ((int)((i + 0.5) / count * columns), (int)((i + 0.5) * GoldenRatio % 1 * rows));

        (int, int)[] corners = [(0, 0), (columns - 1, 0), (0, rows - 1), (columns - 1, rows - 1)];
        return [.. corners.Union(Enumerable.Range(0, count).Select(Lattice))];
    }

    private double[] At((int X, int Y) point) =>
        rows == 1 ? [axes[0].Values[point.X]] : [axes[0].Values[point.X], axes[1].Values[point.Y]];

    private HeldMinimum? Behind((int X, int Y) point, (int X, int Y) step, int steps) =>
        found.GetValueOrDefault((point.X - (steps * step.X), point.Y - (steps * step.Y))) is { IsPossible: true } known
            ? known
            : null;

    private HeldMinimum FromBest((int X, int Y) point) => fit.Minimize(At(point), fit.Best.Values);

    private HeldMinimum First((int X, int Y) point)
    {
        (int X, int Y) step = StepTo(point);
        List<HeldMinimum> row = [];
        while (row.Count < Predictors && Behind(point, step, row.Count + 1) is { } known)
        {
            row.Add(known);
        }

        return row.Count == 0 ? fit.Approach(At(point), fit.Best) : fit.Minimize(At(point), fit.Beyond([.. row]));
    }

    // Starts again from each of the given neighbours that may lie in another valley.
    private HeldMinimum Mend((int X, int Y) point, HashSet<(int X, int Y)> sources)
    {
        HeldMinimum least = found[point];
        foreach ((int X, int Y) step in Directions)
        {
            if (!sources.Contains((point.X - step.X, point.Y - step.Y)) || Behind(point, step, 1) is not { } neighbour)
            {
                continue;
            }

            if (!least.IsPossible)
            {
                least = Better(least, fit.Approach(At(point), neighbour));
            }
            else if (!least.Converged || !IsInLine(point, step, neighbour))
            {
                least = Better(least, fit.Minimize(At(point), neighbour.Values));
            }
        }

        return least;
    }

    private bool IsInLine((int X, int Y) point, (int X, int Y) step, HeldMinimum neighbour) =>
        Behind(point, step, 2) is { } before
            ? fit.AreInLine(before, neighbour, found[point])
            : Behind(point, step, -1) is { } after && fit.AreInLine(after, found[point], neighbour);
}
