using PoissonStats.Common;
using PoissonStats.Data.Responses;
using PoissonStats.Formats.Fits;
using PoissonStats.Numerics;

namespace PoissonStats.Formats.Ogip;

/// <summary>The content of an RMF or RSP file (OGIP 92-002).</summary>
/// <param name="Matrix">The sum of its matrix extensions.</param>
/// <param name="ChannelNumbers">The number of each channel.</param>
/// <param name="IncludesArea">Whether the elements are areas and not probabilities.</param>
internal sealed record ResponseFile(ResponseMatrix Matrix, double[] ChannelNumbers, bool IncludesArea)
{
    public long Bytes =>
        (4L * Matrix.RunStart[^1])
        + (8L * Matrix.RunChannel.Length)
        + (48L * (Matrix.EnergyLow.Length + ChannelNumbers.Length));

    public static bool IsMatrix(FitsUnit unit) =>
        unit.IsNamed("MATRIX") || unit.IsNamed("SPECRESP MATRIX") || unit.Header.Is("HDUCLAS2", "RSP_MATRIX");

    public static FitsTable? Bounds(FitsFile file) =>
        file.Tables.FirstOrDefault(unit => unit.IsNamed("EBOUNDS"))?.Table;

    public static ResponseFile Read(FileReference reference)
    {
        using Stream stream = InputFile.Open(reference.Path);
        var file = new FitsFile(stream, reference.Path);
        List<FitsUnit> units =
        [
            .. reference
                .Select(file.Tables.Where(IsMatrix))
                .Where((_, i) => reference.Number is null || reference.Number == i + 1),
        ];
        if (units.Count == 0 || Bounds(file) is not { } bounds)
        {
            throw new CountDataException(
                "NotAResponse",
                $"{reference}: there is no {(units.Count == 0 ? "MATRIX" : "EBOUNDS")} extension, "
                    + $"so this is not a response.",
                Remedy.GiveMatrix
            );
        }

        var channels = EnergyGrid.Read(bounds, "E_MIN", "E_MAX");
        MatrixExtension[] parts = [.. units.Select(unit => new MatrixExtension(unit.Table, channels.Bins))];
        ResponseMatrix matrix = Sum(parts, channels);

        // Some files leave the CHANNEL column of EBOUNDS at 0.
        double[]? numbers = bounds.Find("CHANNEL")?.Numbers();
        if (numbers is null || numbers.Where((number, i) => number != numbers[0] + i).Any())
        {
            numbers = [.. Enumerable.Range(0, channels.Bins).Select(i => parts[0].FirstChannel + i)];
        }

        return new(matrix, numbers, HoldsAreas(matrix));
    }

    // Headers do not tell reliably, but probabilities cannot add up to much more than 1.
    private static bool HoldsAreas(ResponseMatrix matrix) => Array.Exists(matrix.Values, row => Spans.Sum(row) > 2);

    /// <summary>Adds the extensions on the finest of their energy grids.</summary>
    private static ResponseMatrix Sum(MatrixExtension[] parts, EnergyGrid channels)
    {
        MatrixExtension finest = parts.MaxBy(part => part.Grid.Bins)!;
        (double[] low, double[] high) = Energies(finest);
        int[][] rows = [.. parts.Select(part => part == finest ? part.Grid.Ascending() : RowsOf(part, low, high))];
        long elements = 0,
            runs = 0;
        for (int p = 0; p < parts.Length; p++)
        {
            foreach (int row in rows[p].Where(row => row >= 0))
            {
                elements += parts[p].Elements(row);
                runs += parts[p].Runs(row).Length;
            }
        }

        if (elements > ResponseMatrix.MaxElements || runs > MatrixExtension.MaxRuns)
        {
            throw new CountDataException(
                "TooLarge",
                $"{finest.Header.Place}: the matrix has {elements} elements in {runs} runs, and the limit is "
                    + $"{ResponseMatrix.MaxElements} in {MatrixExtension.MaxRuns}. Make a smaller response."
            );
        }

        int[] firstRun = new int[low.Length + 1],
            runChannel = new int[runs],
            runStart = new int[runs + 1];
        float[][] values = new float[low.Length][];
        for (int e = 0, run = 0; e < low.Length; firstRun[++e] = run)
        {
            int count = 0;
            for (int p = 0; p < parts.Length; p++)
            {
                count += rows[p][e] < 0 ? 0 : parts[p].Elements(rows[p][e]);
            }

            values[e] = new float[count];
            for (int p = 0; p < parts.Length; p++)
            {
                if (rows[p][e] is >= 0 and int row)
                {
                    parts[p].Read(row, values[e].AsSpan(runStart[run] - runStart[firstRun[e]]));
                    foreach ((int channel, int length) in parts[p].Runs(row))
                    {
                        (runChannel[run], runStart[run + 1]) = (channel, runStart[run] + length);
                        run++;
                    }
                }
            }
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

    private static (double[] Low, double[] High) Energies(MatrixExtension part)
    {
        int[] order = part.Grid.Ascending();
        double[] low = Array.ConvertAll(order, row => part.Grid.Low[row]),
            high = Array.ConvertAll(order, row => part.Grid.High[row]);

        // Rows without elements may have any edges: the first of an EXOSAT response overlaps its neighbours.
        double reached = 0;
        foreach (int e in Enumerable.Range(0, low.Length).Where(e => part.Elements(order[e]) > 0))
        {
            if (
                low[e] < 0
                || high[e] == low[e]
                || (low[e] < reached && !EnergyGrid.SameEdge(low[e], reached, high[e] - low[e]))
            )
            {
                throw part.Header.Corrupt(
                    $"the energy bin {low[e]:G7} to {high[e]:G7} keV is negative, empty or overlaps another"
                );
            }

            reached = high[e];
        }

        return (low, high);
    }

    /// <summary>
    /// For each fine energy bin, the part's row that covers it, or −1. Each row must cover whole bins.
    /// </summary>
    private static int[] RowsOf(MatrixExtension part, double[] low, double[] high)
    {
        int[] rows = new int[low.Length];
        Array.Fill(rows, -1);
        int e = 0;
        foreach (int row in part.Grid.Ascending().Where(row => part.Elements(row) > 0))
        {
            double from = part.Grid.Low[row],
                to = part.Grid.High[row];
            while (e < low.Length && (low[e] + high[e]) / 2 < from)
            {
                e++;
            }

            int first = e;
            while (e < low.Length && (low[e] + high[e]) / 2 < to)
            {
                rows[e++] = row;
            }

            if (
                e == first
                || !EnergyGrid.SameEdge(from, low[first], to - from)
                || !EnergyGrid.SameEdge(to, high[e - 1], to - from)
            )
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
