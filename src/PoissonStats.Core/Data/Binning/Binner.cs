using PoissonStats.Common;

namespace PoissonStats.Data.Binning;

/// <summary>Turns channels into the bins that the import options ask for.</summary>
internal static class Binner
{
    /// <summary>Selects and groups the bins of a table or, with their flags, the channels of a spectrum.</summary>
    public static CountData Apply(CountData ungrouped, ImportOptions options, ChannelFlags? flags = null)
    {
        GroupingRule rule = Rule(options, flags);
        if (
            flags is null
            && rule.Kind == GroupingKind.None
            && options.Range is null
            && options.ExcludeRanges.Count == 0
        )
        {
            return ungrouped;
        }

        bool fileGrouping = !options.Ungrouped && rule.Kind is GroupingKind.None or GroupingKind.File;
        (int[] kept, int[] starts) = ChannelSelection.Select(ungrouped, options, flags, fileGrouping);
        T[]? Keep<T>(T[]? values) => values is null ? null : Array.ConvertAll(kept, i => values[i]);

        double[] counts = Keep(ungrouped.Counts)!;
        double[]? background = Keep(ungrouped.BackgroundCounts);
        starts = rule.Kind switch
        {
            GroupingKind.None or GroupingKind.File => starts,
            GroupingKind.Optimal => OptimalStarts(ungrouped, flags, kept),
            _ => MinimumStarts(ungrouped, rule, counts, background),
        };

        // A table gives only the ratio of the scalings, which is then averaged.
        double[]? sourceScaling = Keep(flags?.SourceScaling ?? ungrouped.BackgroundScale);
        double[]? backgroundScaling = Keep(flags?.BackgroundScaling) ?? Map(sourceScaling, _ => 1);
        var channels = new ChannelSet
        {
            Counts = counts,
            GroupStart = starts,
            Rule = rule,
            Model = Keep(ungrouped.Model),
            Low = Keep(ungrouped.Low),
            High = Keep(ungrouped.High),
            DetectorIndex = Keep(flags?.DetectorIndex),
            AreaScale = Keep(flags?.AreaScale),
            BackgroundCounts = background,
            BackgroundScale = Ratio(sourceScaling, backgroundScaling),
        };

        bool single = starts.Length == kept.Length + 1;
        double[]? Sum(double[]? values) => values is null || single ? values : Grouping.Sum(values, starts);
        double[]? Edge(double[]? values, Func<double, double, double> pick) =>
            values is null || single ? values : Reduce(values, starts, pick);
        double[]? error = Keep(ungrouped.Error);
        return ungrouped with
        {
            Counts = Sum(counts)!,
            Model = Sum(channels.Model),
            Error = single ? error : Map(Sum(Map(error, e => e * e)), Math.Sqrt),
            Low = Edge(channels.Low, Math.Min),
            High = Edge(channels.High, Math.Max),
            BackgroundCounts = Sum(background),
            BackgroundScale = Ratio(Sum(sourceScaling), Sum(backgroundScaling)),
            Lines = ungrouped.Lines is { } lines ? Array.ConvertAll(starts[..^1], start => lines[kept[start]]) : null,
            Channels = flags is null && rule.Kind == GroupingKind.None ? null : channels,
            Origin = ungrouped.Origin is { } origin
                ? origin with
                {
                    Dropped = origin.Dropped + ungrouped.Bins - kept.Length,
                }
                : null,
        };
    }

    private static GroupingRule Rule(ImportOptions options, ChannelFlags? flags)
    {
        if (
            (options.Range is var (low, high) && !(low < high))
            || (options.ExcludeRanges.Count > 0 && options.ExcludeRanges.Any(range => !(range.Low < range.High)))
        )
        {
            throw new ArgumentException("A range is two numbers, the lower one first.");
        }

        if (options.MinimumCounts is not (null or > 0) || options.MinimumBackgroundCounts is not (null or > 0))
        {
            throw new ArgumentException("The minimum counts of a bin must be above 0.");
        }

        double counts = options.MinimumCounts ?? 0,
            background = options.MinimumBackgroundCounts ?? 0;
        return options switch
        {
            { OptimalBinning: true } when counts + background > 0 => throw new ArgumentException(
                "Choose either optimal binning or minimum counts."
            ),
            { OptimalBinning: true } => new(GroupingKind.Optimal),
            _ when counts > 0 => new(GroupingKind.MinimumCounts, counts, background),
            _ when background > 0 => new(GroupingKind.MinimumBackgroundCounts, 0, background),
            { Ungrouped: false } when flags?.Grouping?.Contains(-1) == true => new(GroupingKind.File),
            _ => new(GroupingKind.None),
        };
    }

    private static int[] MinimumStarts(CountData data, GroupingRule rule, double[] counts, double[]? background)
    {
        if (rule.MinimumBackgroundCounts > 0 && background is null)
        {
            throw new CountDataException(
                "MissingBackground",
                $"{data.Place()}: there is no background to group by.",
                Remedy.GiveBackgroundOrGroupByCounts
            );
        }

        if (rule.MinimumCounts > Math.Max(0, counts.Sum()) || rule.MinimumBackgroundCounts > background?.Sum())
        {
            throw new CountDataException(
                "TooFewCounts",
                $"{data.Place()}: all channels together hold fewer counts than the minimum for one bin. "
                    + $"Lower the minimum, or widen the range."
            );
        }

        return Grouping.Starts(rule, counts, background);
    }

    private static int[] OptimalStarts(CountData data, ChannelFlags? flags, int[] kept)
    {
        if (data.Response is null || flags?.DetectorIndex is null)
        {
            throw new CountDataException(
                "MissingResponse",
                $"{data.Place()}: optimal binning takes the resolution from a response, and there is none.",
                Remedy.GiveResponseOrGroupByCounts
            );
        }

        double[] resolution = OptimalBinning.Resolution(data.Response.Matrix);
        return OptimalBinning.Starts(data.Counts, Array.ConvertAll(flags.DetectorIndex, i => resolution[i]), kept);
    }

    private static double[]? Map(double[]? values, Converter<double, double> map) =>
        values is null ? null : Array.ConvertAll(values, map);

    private static double[]? Ratio(double[]? above, double[]? below) => above?.Zip(below!, (a, b) => a / b).ToArray();

    private static double[] Reduce(double[] values, int[] starts, Func<double, double, double> pick) =>
        [
            .. Enumerable
                .Range(0, starts.Length - 1)
                .Select(bin =>
                    new ArraySegment<double>(values, starts[bin], starts[bin + 1] - starts[bin]).Aggregate(pick)
                ),
        ];
}
