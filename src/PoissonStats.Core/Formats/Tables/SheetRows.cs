using System.Globalization;
using ExcelDataReader;

namespace PoissonStats.Formats.Tables;

/// <summary>The rows of a workbook's current sheet, from a given line on.</summary>
internal sealed class SheetRows(IExcelDataReader book, int firstLine) : TableRows
{
    private int line;

    public override int Line => line;

    public override int Width => book.FieldCount;

    public bool IsCommentRow => Width > 0 && book.GetValue(0) is string text && IsComment(text);

    public bool Advance()
    {
        line++;
        return book.Read();
    }

    public override bool Read()
    {
        while (Advance())
        {
            if (line >= firstLine && !IsCommentRow)
            {
                return true;
            }
        }

        return false;
    }

    public override ReadOnlySpan<char> Text(int column)
    {
        if (column >= Width)
        {
            return [];
        }

        if (book.GetCellError(column) is { } error)
        {
            return $"#{error}!";
        }

        return Convert.ToString(book.GetValue(column), CultureInfo.InvariantCulture);
    }

    public override double? Stored(int column) => column < Width ? book.GetValue(column) as double? : null;

    // The workbook outlives its cursors.
    public override void Dispose() { }
}
