namespace PoissonStats.Goodness.Simultaneous;

/// <summary>The histogram of the groups' reduced χ².</summary>
internal static class GroupHistogram
{
    private const int MostBins = 20;

    // Intervals 1, 2 or 5 times a power of ten wide, from 0.05 up, counted in hundredths to keep the edges round.
    public static HistogramBin[] Of(double[] values)
    {
        double least = values.Min(),
            most = values.Max(),
            width = 5;
        for (int step = 0; (100 * (most - least) / width >= MostBins - 1) || 100 * most / width > 1e9; step++)
        {
            width *= step % 3 == 2 ? 2.5 : 2;
        }

        int Index(double value) => (int)(100 * value / width);
        return
        [
            .. Enumerable
                .Range(Index(least), Index(most) - Index(least) + 1)
                .Select(i => new HistogramBin
                {
                    Low = i * width / 100,
                    High = (i + 1) * width / 100,
                    Groups = values.Count(value => Index(value) == i),
                }),
        ];
    }
}
