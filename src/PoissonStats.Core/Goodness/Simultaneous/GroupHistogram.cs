namespace PoissonStats.Goodness.Simultaneous;

/// <summary>The histogram of the groups' reduced χ².</summary>
internal static class GroupHistogram
{
    private const int MostBins = 20;

    public static HistogramBin[] Of(double[] values)
    {
        double least = values.Min();
        double most = values.Max();
        double width = WidthInHundredths(least, most);
        int Index(double value) => (int)(100 * value / width);
        HistogramBin Bin(int i) =>
            new()
            {
                Low = i * width / 100,
                High = (i + 1) * width / 100,
                Groups = values.Count(value => Index(value) == i),
            };

        int bins = Index(most) - Index(least) + 1;
        return [.. Enumerable.Range(Index(least), bins).Select(Bin)];
    }

    // 1, 2 or 5 times a power of ten, from 0.05 up, counted in hundredths to keep the edges round.
    private static double WidthInHundredths(double least, double most)
    {
        bool IsTooNarrow(double width) => 100 * (most - least) / width >= MostBins - 1 || 100 * most / width > 1e9;

        double width = 5;
        for (int step = 0; IsTooNarrow(width); step++)
        {
            width *= step % 3 == 2 ? 2.5 : 2;
        }

        return width;
    }
}
