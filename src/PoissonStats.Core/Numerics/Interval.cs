using PoissonStats.Common;

namespace PoissonStats.Numerics;

/// <summary>A closed range of numbers.</summary>
internal readonly record struct Interval(double Low, double High)
{
    public double Overlap(Interval other) => Math.Max(0, Math.Min(High, other.High) - Math.Max(Low, other.Low));

    public (double Low, double High) ToTuple() => (Low, High);

    public static Interval[] Pairs(double[] values, string name)
    {
        Arguments.Require(
            values.Length > 0 && values.Length % 2 == 0,
            $"{name} takes pairs of numbers (low, high), but has {values.Length}."
        );
        Interval[] pairs = [.. values.Chunk(2).Select(pair => new Interval(pair[0], pair[1]))];
        foreach ((double low, double high) in pairs)
        {
            Arguments.Require(
                low <= high && double.IsFinite(high - low),
                $"{name} runs from {low} to {high}. Give finite ends, the lower first."
            );
        }

        return pairs;
    }

    public static List<Interval> Union(IEnumerable<Interval> intervals)
    {
        List<Interval> union = [];
        foreach (Interval next in intervals.OrderBy(interval => interval.Low))
        {
            if (union.Count > 0 && next.Low <= union[^1].High)
            {
                union[^1] = union[^1] with { High = Math.Max(union[^1].High, next.High) };
            }
            else
            {
                union.Add(next);
            }
        }

        return union;
    }
}
