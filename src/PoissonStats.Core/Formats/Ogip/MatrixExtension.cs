using System.Runtime.InteropServices;
using PoissonStats.Common;
using PoissonStats.Data;
using PoissonStats.Formats.Fits;
using PoissonStats.Numerics;

namespace PoissonStats.Formats.Ogip;

/// <summary>
/// One matrix extension (OGIP 92-002, section 3.1): its energies and the runs of channels in each row.
/// </summary>
internal sealed class MatrixExtension
{
    public const int MaxRuns = 30_000_000;

    private const int BatchRows = 256;
    private const int NearBytes = 1024;

    private readonly FitsColumn matrix;
    private readonly float factor;
    private readonly int[] firstRun;
    private readonly List<(int Channel, int Length)> runs = [];
    private readonly int[] elements;

    /// <summary>The origin stands in for an absent TLMIN of F_CHAN.</summary>
    public MatrixExtension(FitsTable table, int channels, double origin)
    {
        Header = table.Header;
        Grid = EnergyGrid.Read(table, "ENERG_LO", "ENERG_HI");
        matrix = table.Require("MATRIX");
        factor = (float)(AreaUnit.InSquareCentimetres(matrix.Unit ?? "") ?? 1);
        FirstChannel = table.Require("F_CHAN").Minimum ?? origin;
        firstRun = new int[table.Rows + 1];
        elements = new int[table.Rows];
        foreach ((int row, double[] starts, double[] lengths) in RowsOf(table))
        {
            // No photon falls into a bin without width, such as ROSAT's have at absorption edges.
            if (Grid.Low[row] < Grid.High[row])
            {
                for (int run = 0; run < starts.Length; run++)
                {
                    AddRun(row, starts[run] - FirstChannel, lengths[run], channels);
                }

                long total = (long)lengths.Sum();
                matrix.RequireLength(row, total);
                elements[row] = (int)total;
            }

            firstRun[row + 1] = runs.Count;
        }
    }

    public FitsHeader Header { get; }

    public EnergyGrid Grid { get; }

    /// <summary>
    /// A warning if the unit is the square of something unknown. Other units are names for a probability.
    /// </summary>
    public string? UnitDoubt =>
        matrix.Unit is { } unit
        && unit.Contains('2', StringComparison.Ordinal)
        && AreaUnit.InSquareCentimetres(unit) is null
            ? $"The response's MATRIX is in '{unit}', but is taken as cm2."
            : null;

    /// <summary>The number that F_CHAN gives the first channel.</summary>
    public double FirstChannel { get; }

    /// <summary>The first channel and the length of each run, row by row, as the file has them.</summary>
    public static IEnumerable<(int Row, double[] Starts, double[] Lengths)> RowsOf(FitsTable table)
    {
        FitsColumn firsts = table.Require("F_CHAN");
        FitsColumn counts = table.Require("N_CHAN");
        EnergyGrid.RequireSize(table.Rows, table.Header.Place);
        double[] groups = table.Require("N_GRP").Numbers();
        if (!groups.All(DataChecks.IsCount) || groups.Max() > EnergyGrid.MaxBins)
        {
            throw table.Header.Corrupt($"N_GRP must hold whole numbers up to {EnergyGrid.MaxBins}");
        }

        MatrixSum.RequireSize(0, (long)groups.Sum(), table.Header.Place);
        double[] Cell(FitsColumn column, int row)
        {
            double[] values = new double[(int)groups[row]];
            column.Read(row, values);
            return values;
        }

        // A heap may hold one column after the other, and is then read in batches, so as not to jump for every row.
        int middle = table.Rows / 2;
        bool areApart = Math.Abs(firsts.Position(middle) - counts.Position(middle)) > NearBytes;
        foreach (int[] rows in Enumerable.Range(0, table.Rows).Chunk(areApart ? BatchRows : 1))
        {
            double[][] starts = Array.ConvertAll(rows, row => Cell(firsts, row));
            double[][] lengths = Array.ConvertAll(rows, row => Cell(counts, row));
            for (int i = 0; i < rows.Length; i++)
            {
                yield return (rows[i], starts[i], lengths[i]);
            }
        }
    }

    public int Elements(int row) => elements[row];

    public ReadOnlySpan<(int Channel, int Length)> Runs(int row) =>
        CollectionsMarshal.AsSpan(runs)[firstRun[row]..firstRun[row + 1]];

    /// <summary>Copies a row's elements, without any padding, to the start of the span.</summary>
    public void Read(int row, Span<float> values)
    {
        values = values[..elements[row]];
        matrix.Read(row, values);
        for (int i = 0; factor != 1 && i < values.Length; i++)
        {
            values[i] *= factor;
        }

        int bad = Spans.IndexOfNonFinite(values);
        if (bad >= 0)
        {
            throw Header.Corrupt($"row {row + 1} of MATRIX holds {values[bad]}");
        }
    }

    private void AddRun(int row, double position, double length, int channels)
    {
        if (length == 0)
        {
            return;
        }

        if (!DataChecks.IsCount(position) || !DataChecks.IsCount(length) || position + length > channels)
        {
            throw new CountDataException(
                "CorruptResponse",
                $"{Header.Place}: row {row + 1} has {Plural.Of(length, "channel")} from {position + FirstChannel}, but "
                    + $"the response has {channels} from {FirstChannel}. Check the TLMIN keyword of F_CHAN, "
                    + $"which numbers the first channel."
            );
        }

        runs.Add(((int)position, (int)length));
    }
}
