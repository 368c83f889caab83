using PoissonStats.Data.Responses;

namespace PoissonStats.Formats.Ogip;

/// <summary>Adds the matrix extensions of a response on the finest of their energy grids.</summary>
internal static class MatrixSum
{
    private const int NoRow = -1;

    // The rows of a large matrix are pinned, or the garbage collector would copy each of them twice as it ages.
    private const int PinnedFrom = 1 << 22;

    public static ResponseMatrix Of(MatrixExtension[] parts, EnergyGrid channels)
    {
        MatrixExtension finest = parts.MaxBy(part => part.Grid.Bins)!;
        (double[] low, double[] high) = Energies(finest);
        int[][] rows = [.. parts.Select(part => part == finest ? part.Grid.Ascending() : RowsOf(part, low, high))];
        (int runs, int elements) = Size(parts, rows, finest.Header.Place);

        int[] firstRun = new int[low.Length + 1];
        int[] runChannel = new int[runs];
        int[] runStart = new int[runs + 1];
        float[][] values = new float[low.Length][];
        int run = 0;
        for (int e = 0; e < low.Length; e++)
        {
            values[e] = GC.AllocateUninitializedArray<float>(CountElements(parts, rows, e), elements > PinnedFrom);
            for (int p = 0; p < parts.Length; p++)
            {
                int row = rows[p][e];
                if (row == NoRow)
                {
                    continue;
                }

                int filled = runStart[run] - runStart[firstRun[e]];
                parts[p].Read(row, values[e].AsSpan(filled));
                foreach ((int channel, int length) in parts[p].Runs(row))
                {
                    runChannel[run] = channel;
                    runStart[run + 1] = runStart[run] + length;
                    run++;
                }
            }

            firstRun[e + 1] = run;
        }

        return new ResponseMatrix
        {
            EnergyLow = low,
            EnergyHigh = high,
            ChannelLow = channels.Low,
            ChannelHigh = channels.High,
            FirstRun = firstRun,
            RunChannel = runChannel,
            RunStart = runStart,
            Values = values,
        };
    }

    /// <summary>Throws if a matrix is beyond the limits, or beyond the memory at hand.</summary>
    public static void RequireSize(long elements, long runs, string place)
    {
        if (elements > ResponseMatrix.MaxElements || runs > MatrixExtension.MaxRuns)
        {
            throw new CountDataException(
                "TooLarge",
                $"{place}: the matrix passes the limit of {ResponseMatrix.MaxElements} elements in "
                    + $"{MatrixExtension.MaxRuns} runs. Make a smaller response."
            );
        }

        MemoryBudget.Require((4 * elements) + (8 * runs), place);
    }

    /// <summary>The size of the whole sum. Throws if it is beyond the limits.</summary>
    private static (int Runs, int Elements) Size(MatrixExtension[] parts, int[][] rows, string place)
    {
        long elements = 0;
        long runs = 0;
        for (int p = 0; p < parts.Length; p++)
        {
            foreach (int row in rows[p].Where(row => row != NoRow))
            {
                elements += parts[p].Elements(row);
                runs += parts[p].Runs(row).Length;
            }
        }

        RequireSize(elements, runs, place);
        return ((int)runs, (int)elements);
    }

    private static int CountElements(MatrixExtension[] parts, int[][] rows, int energyBin)
    {
        int count = 0;
        for (int p = 0; p < parts.Length; p++)
        {
            int row = rows[p][energyBin];
            count += row == NoRow ? 0 : parts[p].Elements(row);
        }

        return count;
    }

    private static (double[] Low, double[] High) Energies(MatrixExtension part)
    {
        int[] order = part.Grid.Ascending();
        double[] low = Array.ConvertAll(order, row => part.Grid.Low[row]);
        double[] high = Array.ConvertAll(order, row => part.Grid.High[row]);

        // Rows without elements may have any edges: the first of an EXOSAT response overlaps its neighbours.
        double reached = 0;
        foreach (int e in Enumerable.Range(0, low.Length).Where(e => part.Elements(order[e]) > 0))
        {
            bool overlaps = low[e] < reached && !EnergyGrid.SameEdge(low[e], reached, high[e] - low[e]);
            if (low[e] < 0 || overlaps)
            {
                throw new CountDataException(
                    "CorruptFits",
                    $"{part.Header.Place}: the energy bin {low[e]:G7} to {high[e]:G7} keV is negative or overlaps "
                        + $"another. Make the response again, on bins that follow one another."
                );
            }

            reached = high[e];
        }

        return (low, high);
    }

    /// <summary>
    /// For each fine energy bin, the part's row that covers it, or <see cref="NoRow"/>. Each row must cover whole bins.
    /// </summary>
    private static int[] RowsOf(MatrixExtension part, double[] low, double[] high)
    {
        double Centre(int bin) => (low[bin] + high[bin]) / 2;

        int[] rows = new int[low.Length];
        Array.Fill(rows, NoRow);
        int e = 0;
        foreach (int row in part.Grid.Ascending().Where(row => part.Elements(row) > 0))
        {
            double from = part.Grid.Low[row];
            double to = part.Grid.High[row];
            while (e < low.Length && Centre(e) < from)
            {
                e++;
            }

            int first = e;
            while (e < low.Length && Centre(e) < to)
            {
                rows[e] = row;
                e++;
            }

            if (e == first || !EnergyGrid.SameBin(from, to, low[first], high[e - 1]))
            {
                throw new CountDataException(
                    "EnergyGridMismatch",
                    $"{part.Header.Place}: the energy bin {from:G7} to {to:G7} keV does not line up with the finest "
                        + $"matrix in the file, so they cannot be added. Make the response on one grid."
                );
            }
        }

        return rows;
    }
}
