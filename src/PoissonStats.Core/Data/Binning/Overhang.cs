using PoissonStats.Common;
using static PoissonStats.Common.Text;

namespace PoissonStats.Data.Binning;

/// <summary>A range keeps a file's groups whole, so the outermost ones may bring in much that lies beyond it.</summary>
internal static class Overhang
{
    // As a share of the range's width or, if that is less, of the end's own value.
    private const double Far = 0.2;

    public static string? Warning(CountData data, (double Low, double High)? asked)
    {
        if (asked is not { } range || data.Channels is not { Rule.Kind: GroupingKind.File } channels)
        {
            return null;
        }

        // A single channel that straddles an end is not the grouping's fault.
        double[] low = channels.Low!;
        double[] high = channels.High!;
        int[] inside = [.. Enumerable.Range(0, low.Length).Where(i => high[i] >= range.Low && low[i] <= range.High)];
        double lowest = inside.Select(i => low[i]).Append(range.Low).Min();
        double highest = inside.Select(i => high[i]).Append(range.High).Max();
        bool IsFar(double beyond, double end) => beyond > Far * Math.Min(range.High - range.Low, Math.Abs(end));

        List<string> reaches = [];
        if (IsFar(lowest - low.Min(), range.Low))
        {
            reaches.Add(Invariant($"lowest group reaches down to {low.Min():G3} {data.Unit}").TrimEnd());
        }

        if (IsFar(high.Max() - highest, range.High))
        {
            reaches.Add(Invariant($"highest group reaches up to {high.Max():G3} {data.Unit}").TrimEnd());
        }

        return reaches.Count == 0
            ? null
            : Advice.After(
                $"The file's {string.Join(" and its ", reaches)}, far past the range of {range.Low:G4} to "
                    + $"{range.High:G4}, and groups are kept whole.",
                Remedy.RegroupOrExclude
            );
    }
}
