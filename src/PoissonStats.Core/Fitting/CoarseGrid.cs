using PoissonStats.Data.Responses;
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

    // The searches of one spectrum, its draws and often its neighbours in an archive have the same effective area.
    private MergedMatrix? last;

    public static CoarseGrid Of(ModelGrid fine) => fine.Cached(Make);

    /// <summary>The fine grid's matrix times an effective area, summed over the runs.</summary>
    public CutMatrix Merge(CutMatrix fine, double[]? area)
    {
        double[] weights = [.. Shares];
        for (int row = 0; row < fine.Energies.Length; row++)
        {
            weights[row] *= area?[fine.Energies[row]] ?? 1;
        }

        if (last is { } known && known.Fine == fine && known.Weights.AsSpan().SequenceEqual(weights))
        {
            return known.Coarse;
        }

        CutMatrix coarse = fine.Merged(Starts, weights);
        last = new(fine, weights, coarse);
        return coarse;
    }

    private static CoarseGrid Make(ModelGrid fine)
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

    private sealed record MergedMatrix(CutMatrix Fine, double[] Weights, CutMatrix Coarse);
}
