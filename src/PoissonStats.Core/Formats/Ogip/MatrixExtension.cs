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

    private readonly FitsColumn matrix;
    private readonly int[] firstRun;
    private readonly List<(int Channel, int Length)> runs = [];
    private readonly int[] elements;

    public MatrixExtension(FitsTable table, int channels)
    {
        Header = table.Header;
        Grid = EnergyGrid.Read(table, "ENERG_LO", "ENERG_HI");
        matrix = table.Require("MATRIX");
        FitsColumn starts = table.Require("F_CHAN");
        FitsColumn lengths = table.Require("N_CHAN");
        FirstChannel = starts.Minimum ?? 1;
        double[] groups = table.Require("N_GRP").Numbers();
        if (!groups.All(DataChecks.IsCount) || groups.Sum() > MaxRuns || groups.Max() > EnergyGrid.MaxBins)
        {
            throw Header.Corrupt($"N_GRP must hold whole numbers that add up to at most {MaxRuns}");
        }

        firstRun = new int[table.Rows + 1];
        elements = new int[table.Rows];
        for (int row = 0; row < table.Rows; row++)
        {
            double[] start = new double[(int)groups[row]];
            double[] length = new double[start.Length];
            starts.Read(row, start);
            lengths.Read(row, length);
            for (int run = 0; run < start.Length; run++)
            {
                AddRun(row, start[run] - FirstChannel, length[run], channels);
            }

            long total = (long)length.Sum();
            matrix.RequireLength(row, total);
            elements[row] = (int)total;
            firstRun[row + 1] = runs.Count;
        }
    }

    public FitsHeader Header { get; }

    public EnergyGrid Grid { get; }

    /// <summary>The number that F_CHAN gives the first channel.</summary>
    public double FirstChannel { get; }

    public int Elements(int row) => elements[row];

    public ReadOnlySpan<(int Channel, int Length)> Runs(int row) =>
        CollectionsMarshal.AsSpan(runs)[firstRun[row]..firstRun[row + 1]];

    /// <summary>Copies a row's elements, without any padding, to the start of the span.</summary>
    public void Read(int row, Span<float> values)
    {
        values = values[..elements[row]];
        matrix.Read(row, values);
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
