namespace PoissonStats.Data.Binning;

/// <summary>Chooses the channels to use, by quality and range.</summary>
internal static class ChannelSelection
{
    private const int SetAsideByGrouping = 2;

    /// <summary>
    /// Returns the good channels of the groups that have one inside the range and none inside an excluded range, and
    /// where each group starts among them. Without the file's grouping every channel is a group.
    /// </summary>
    public static (int[] Kept, int[] GroupStart) Select(
        CountData data,
        ImportOptions options,
        ChannelFlags? flags,
        bool fileGrouping
    )
    {
        if (data.Low is null && (options.Range is not null || options.ExcludeRanges.Count > 0))
        {
            throw new CountDataException(
                "MissingEdges",
                $"{data.Place()}: a range needs the position of each bin, and there is none. "
                    + $"Give Low and High columns, or for a spectrum its response."
            );
        }

        double[]? grouping = fileGrouping ? flags?.Grouping : null,
            quality = flags?.Quality;
        List<int> kept = [],
            starts = [];
        for (int i = 0; i < data.Bins; )
        {
            int start = kept.Count;
            bool inside = false,
                excluded = false;
            do
            {
                if (quality is null || quality[i] == 0 || (!fileGrouping && quality[i] == SetAsideByGrouping))
                {
                    kept.Add(i);
                    inside |= options.Range is not { } range || Overlaps(data, i, range);
                    for (int r = 0; r < options.ExcludeRanges.Count; r++)
                    {
                        excluded |= Overlaps(data, i, options.ExcludeRanges[r]);
                    }
                }

                i++;
            } while (i < data.Bins && grouping?[i] == -1);

            if (inside && !excluded)
            {
                starts.Add(start);
            }
            else
            {
                kept.RemoveRange(start, kept.Count - start);
            }
        }

        return kept.Count > 0 ? ([.. kept], [.. starts, kept.Count]) : throw NothingLeft(data);
    }

    // A bin that only touches the range is outside it, but a point on the range's end is inside.
    private static bool Overlaps(CountData data, int i, (double Low, double High) range)
    {
        double low = data.Low![i],
            high = data.High![i];
        return low == high ? low >= range.Low && low <= range.High : high > range.Low && low < range.High;
    }

    private static CountDataException NothingLeft(CountData data) =>
        data.Low is null
            ? new("NoBins", $"{data.Place()}: every channel is flagged as bad.")
            : new(
                "NoBins",
                $"{data.Place()}: no good bin lies in the range. The data cover {data.Low.Min():G6} to "
                    + $"{data.High!.Max():G6} {data.Unit ?? "in their own unit"}."
            );
}
