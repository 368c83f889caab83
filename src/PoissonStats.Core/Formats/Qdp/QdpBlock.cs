namespace PoissonStats.Formats.Qdp;

/// <summary>The rows between two NO lines. A missing value is NaN.</summary>
internal sealed class QdpBlock
{
    public QdpBlock(int[] errorColumns, int width)
    {
        ErrorColumns = errorColumns;
        Width = width;
        int kept = Math.Min(width, 3 + errorColumns[0] + errorColumns[1]);
        Columns = [.. Enumerable.Range(0, kept).Select(_ => new List<double>())];
    }

    /// <summary>The number of error columns after each of the first three vectors.</summary>
    public int[] ErrorColumns { get; }

    /// <summary>The number of cells in each row.</summary>
    public int Width { get; }

    /// <summary>
    /// The first cells of each row, column by column: enough for x, the data and the model with all their errors.
    /// </summary>
    public List<double>[] Columns { get; }

    public List<int> Lines { get; } = [];

    /// <summary>The rows of NO between the block before and this one.</summary>
    public int Gap { get; init; }

    public bool IsLaidOutAs(QdpBlock other) => Width == other.Width && ErrorColumns.SequenceEqual(other.ErrorColumns);

    public void Append(QdpBlock next)
    {
        Lines.AddRange(next.Lines);
        for (int i = 0; i < Columns.Length; i++)
        {
            Columns[i].AddRange(next.Columns[i]);
        }
    }
}
