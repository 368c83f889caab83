using PoissonStats.Models;

namespace PoissonStats.Fitting;

/// <summary>A grid with its bins merged into runs, on which a broad model can be searched.</summary>
/// <param name="Starts">Where each run starts among the fine bins, and where the last one ends.</param>
/// <param name="Grid">A bin for each run.</param>
/// <param name="Shares">The share of its run's width that each fine bin has.</param>
internal sealed record CoarseGrid(int[] Starts, ModelGrid Grid, double[] Shares)
{
    // The most that a run of several bins spans in ln E.
    private const double Step = 0.03;

    public static CoarseGrid Of(ModelGrid fine) => fine.Cached(Merge);

    private static CoarseGrid Merge(ModelGrid fine)
    {
        double[] logLow = fine.LogLow;
        double[] logWidth = fine.LogWidth;
        List<int> runs = [0];
        for (int row = 1; row < fine.Bins; row++)
        {
            if (logLow[row] + logWidth[row] - logLow[runs[^1]] > Step)
            {
                runs.Add(row);
            }
        }

        int[] starts = [.. runs, fine.Bins];
        var grid = new ModelGrid(
            Array.ConvertAll(starts[..^1], row => fine.Low[row]),
            Array.ConvertAll(starts[1..], row => fine.High[row - 1])
        );
        double[] shares = [.. fine.Width];
        for (int run = 0; run < grid.Bins; run++)
        {
            foreach (ref double share in shares.AsSpan(starts[run]..starts[run + 1]))
            {
                share /= grid[run].Width;
            }
        }

        return new(starts, grid, shares);
    }
}
