namespace PoissonStats.Formats.Tables;

/// <summary>A row near the top of a table, cut into cells.</summary>
internal sealed record HeadRow(int Line, bool Commented, string[] Cells)
{
    /// <summary>The number of cells up to the last that is not empty.</summary>
    public int Width { get; } = Array.FindLastIndex(Cells, cell => cell.Length > 0) + 1;

    public int Numbers { get; } = Cells.Count(NumberText.IsNumber);

    /// <summary>The number of cells that are not empty.</summary>
    public int Filled => Cells.Count(cell => cell.Length > 0);

    public bool IsAllNumbers => !Commented && Numbers > 0 && Numbers == Filled;
}
