using PoissonStats.Common;

namespace PoissonStats.Formats.Fits;

/// <summary>The layout of a binary table (FITS standard 4.0, section 7.3).</summary>
internal sealed class FitsTable
{
    public const int MaxRows = 20_000_000;

    private readonly List<FitsColumn> columns = [];

    public FitsTable(FitsUnit unit)
    {
        Unit = unit;
        RowBytes = Header.Size("NAXIS1", int.MaxValue);
        long rows = Header.Size("NAXIS2", long.MaxValue);
        if (rows > MaxRows)
        {
            throw new CountDataException(
                "TooLarge",
                $"{Header.Place}: the table has {rows} rows, and the limit is {MaxRows}. Bin or split it."
            );
        }

        Rows = (int)rows;
        if (RowBytes * Rows > unit.DataLength)
        {
            throw Header.Corrupt($"the rows do not fit in the table's data");
        }

        long offset = 0;
        long fields = Header.Size("TFIELDS", 999);
        for (int number = 1; number <= fields; number++)
        {
            columns.Add(new FitsColumn(this, number, offset));
            offset += columns[^1].Width;
        }

        if (offset != RowBytes)
        {
            throw Header.Corrupt($"the columns take {Plural.Of(offset, "byte")}, but NAXIS1 is {RowBytes}");
        }
    }

    public FitsUnit Unit { get; }

    public FitsHeader Header => Unit.Header;

    public int Rows { get; }

    public long RowBytes { get; }

    public IReadOnlyList<FitsColumn> Columns => columns;

    public FitsColumn? Find(string name) =>
        columns.Find(column => column.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>The finite number in a row of a scalar column, if there is one.</summary>
    public double? Cell(int row, string name)
    {
        double value = Find(name) is { IsScalar: true, IsNumeric: true } column ? column.Numbers(row)[0] : double.NaN;
        return double.IsFinite(value) ? value : null;
    }

    public FitsColumn Require(string name)
    {
        if (Find(name) is { } found)
        {
            return found;
        }

        string names = string.Join(", ", columns.Select(column => column.Name));
        throw new CountDataException(
            "MissingColumn",
            $"{Header.Place}: there is no {name} column. The columns are {names}."
        );
    }
}
