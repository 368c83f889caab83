namespace PoissonStats.Data.Binning;

/// <summary>Works out how a file's groups were chosen, which its GROUPING column does not say.</summary>
internal static class FileGrouping
{
    /// <summary>From this many counts, a group chosen for them is as good as Poisson.</summary>
    public const double EnoughCounts = 15;

    /// <summary>The low minimum of counts, or of background counts, that gives these groups; or null.</summary>
    public static GroupingRule? Rule(ChannelSet channels)
    {
        int[] starts = channels.GroupStart;
        if (InnerWidths(starts).Distinct().Count() < 2)
        {
            return null;
        }

        if (Minimum(channels.Counts, starts) is { } counts)
        {
            return new(GroupingKind.MinimumCounts, counts);
        }

        if (channels is { BackgroundCounts: { } measured, BackgroundError: null })
        {
            return Minimum(measured, starts) is { } least ? new(GroupingKind.MinimumBackgroundCounts, 0, least) : null;
        }

        return null;
    }

    /// <summary>Whether the widths only rise or only fall, as under a fixed rule. Counts make them erratic.</summary>
    public static bool IsRegular(ChannelSet channels)
    {
        int[] widths = InnerWidths(channels.GroupStart);
        int[] changes = [.. widths.Zip(widths.Skip(1), (before, after) => after - before)];
        return widths.Length > 1 && (changes.All(change => change >= 0) || changes.All(change => change <= 0));
    }

    // The outermost groups follow no rule: they lose channels to bad quality, or take what is left over.
    private static int[] InnerWidths(int[] starts) =>
        [.. starts.Zip(starts.Skip(1), (from, to) => to - from).Skip(1).SkipLast(1)];

    // Every group reaches the minimum with its last channel, and none before.
    private static double? Minimum(double[] counts, int[] starts)
    {
        double[] sums = Grouping.Sum(counts, starts);
        double leastClosed = double.PositiveInfinity;
        double mostOpen = 0;
        for (int group = 1; group < sums.Length - 1; group++)
        {
            leastClosed = Math.Min(leastClosed, sums[group]);
            mostOpen = Math.Max(mostOpen, sums[group] - counts[starts[group + 1] - 1]);
        }

        double minimum = mostOpen + 1;
        return minimum <= leastClosed && minimum < EnoughCounts ? minimum : null;
    }
}
