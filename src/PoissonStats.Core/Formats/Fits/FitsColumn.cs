using System.Globalization;
using System.Text;
using PoissonStats.Common;

namespace PoissonStats.Formats.Fits;

/// <summary>A column of a binary table, with fixed or variable-length cells. Values are read when asked for.</summary>
internal sealed class FitsColumn
{
    private const int MaxTextBytes = 8192;

    private readonly FitsTable table;
    private readonly int number;
    private readonly long offset;
    private readonly int repeat;
    private readonly char storage;
    private readonly FitsEncoding encoding;
    private (long Start, int Length)[]? heapCells;

    public FitsColumn(FitsTable table, int number, long offset)
    {
        this.table = table;
        this.number = number;
        this.offset = offset;
        Name = Header.Text($"TTYPE{number}") ?? $"COL{number}";

        // TFORM is a repeat count and a letter. After P or Q, which point into the heap, comes the letter of the
        // elements.
        string form = Header.Text($"TFORM{number}")?.ToUpperInvariant() ?? "";
        string letters = form.TrimStart("0123456789".ToCharArray());
        string digits = form[..^letters.Length];
        repeat = 1;
        bool counted = digits.Length == 0 || int.TryParse(digits, CultureInfo.InvariantCulture, out repeat);
        storage = letters.ElementAtOrDefault(0);
        char type = IsVariable ? letters.ElementAtOrDefault(1) : storage;
        bool knownType = type == 'X' || FitsEncoding.BytesOf(type) > 0;
        if (!counted || !knownType || (IsVariable && repeat > 1))
        {
            throw Header.Corrupt($"TFORM{number} is '{form}', which is no column format");
        }

        Width = storage == 'X' ? (repeat + 7L) / 8 : (long)repeat * FitsEncoding.BytesOf(storage);
        encoding = new FitsEncoding(
            type,
            Header.Number($"TSCAL{number}") ?? 1,
            Header.Number($"TZERO{number}") ?? 0,
            Header.TryNumber($"TNULL{number}")
        );
    }

    public string Name { get; }

    public string? Unit => Header.Text($"TUNIT{number}");

    /// <summary>TLMIN, the lowest legal value.</summary>
    public double? Minimum => Header.TryNumber($"TLMIN{number}");

    /// <summary>The bytes that the column takes in a row.</summary>
    public long Width { get; }

    public bool IsText => encoding.Type == 'A';

    public bool IsNumeric => encoding.IsNumeric;

    /// <summary>Whether each cell holds exactly one element.</summary>
    public bool IsScalar => repeat == 1 && !IsVariable;

    private bool IsVariable => storage is 'P' or 'Q';

    private FitsHeader Header => table.Header;

    /// <summary>The number of elements in a cell. Rows count from 0.</summary>
    public int Length(int row) => Locate(row).Length;

    /// <summary>Where a cell starts in the table's data.</summary>
    public long Position(int row) => Locate(row).Start;

    /// <summary>The one number of every row.</summary>
    public double[] Numbers()
    {
        if (!IsScalar)
        {
            throw new CountDataException(
                "WrongColumnType",
                $"{Header.Place}: column {Name} must hold one number in each row, not an array."
            );
        }

        double[] values = new double[table.Rows];
        RequireNumeric();
        encoding.Read(table.Unit, offset, values, (int)table.RowBytes);
        return values;
    }

    /// <summary>All numbers of one cell. Check <see cref="Length"/> against a limit first.</summary>
    public double[] Numbers(int row)
    {
        double[] values = new double[Length(row)];
        Read(row, values);
        return values;
    }

    /// <summary>Fills the span with the first numbers of a cell.</summary>
    public void Read(int row, Span<double> values)
    {
        RequireNumeric();
        encoding.Read(table.Unit, Locate(row, values.Length).Start, values);
    }

    public void Read(int row, Span<float> values)
    {
        if (encoding.IsPlainSingle)
        {
            FitsEncoding.ReadPlain(table.Unit, Locate(row, values.Length).Start, values);
            return;
        }

        double[] wide = new double[values.Length];
        Read(row, wide);
        for (int i = 0; i < wide.Length; i++)
        {
            values[i] = (float)wide[i];
        }
    }

    /// <summary>Throws unless the cell has so many elements.</summary>
    public void RequireLength(int row, long needed) => Locate(row, needed);

    /// <summary>A cell as text: its string, or its first number.</summary>
    public string Text(int row)
    {
        if (!IsText)
        {
            double value = 0;
            Read(row, new Span<double>(ref value));
            return value.ToString(CultureInfo.InvariantCulture);
        }

        (long start, int length) = Locate(row);
        Span<byte> bytes = stackalloc byte[Math.Min(length, MaxTextBytes)];
        table.Unit.Read(start, bytes);
        int end = bytes.IndexOf((byte)0);
        return Encoding.Latin1.GetString(end < 0 ? bytes : bytes[..end]).Trim();
    }

    private void RequireNumeric()
    {
        if (!IsNumeric)
        {
            throw new CountDataException(
                "WrongColumnType",
                $"{Header.Place}: column {Name} must hold numbers, but has the format {encoding.Type}."
            );
        }
    }

    private (long Start, int Length) Locate(int row, long needed = 0)
    {
        (long Start, int Length) cell = IsVariable && repeat > 0 ? HeapCell(row) : RowCell(row);
        if (cell.Length < needed)
        {
            throw Header.Corrupt($"row {row + 1} of {Name} has {Plural.Of(cell.Length, "value")}, but needs {needed}");
        }

        return cell;
    }

    private (long Start, int Length) RowCell(int row) => ((row * table.RowBytes) + offset, repeat);

    private (long Start, int Length) HeapCell(int row)
    {
        heapCells ??= ReadDescriptors();
        return heapCells[row];
    }

    // All at once, so that reading cells does not jump between the rows and the heap.
    private (long Start, int Length)[] ReadDescriptors()
    {
        FitsUnit unit = table.Unit;
        long heap = Header.Size("THEAP", unit.DataLength, table.RowBytes * table.Rows);
        var descriptor = new FitsEncoding(storage == 'P' ? 'J' : 'K', 1, 0, null);
        var cells = new (long, int)[table.Rows];
        double[] lengths = new double[cells.Length];
        double[] offsets = new double[cells.Length];
        descriptor.Read(unit, offset, lengths, (int)table.RowBytes);
        descriptor.Read(unit, offset + descriptor.Bytes, offsets, (int)table.RowBytes);
        double total = 0;
        for (int row = 0; row < cells.Length; row++)
        {
            double length = lengths[row];
            double start = length == 0 ? heap : heap + offsets[row];
            double end = start + (length * encoding.Bytes);
            bool inHeap = start >= heap && end <= unit.DataLength;

            // Cells may share heap bytes; bounding their total keeps a small file from asking for much memory.
            total += length;
            if (length is < 0 or > int.MaxValue || !inHeap || total > unit.DataLength)
            {
                throw Header.Corrupt($"row {row + 1} of {Name} points beyond the table's data");
            }

            cells[row] = ((long)start, (int)length);
        }

        return cells;
    }
}
