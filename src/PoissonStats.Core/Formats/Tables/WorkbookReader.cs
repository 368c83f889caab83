using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace PoissonStats.Formats.Tables;

/// <summary>Reads the sheets of an Excel workbook that have a column of counts.</summary>
internal static class WorkbookReader
{
    public const long MaxUnpackedBytes = 256L << 20;

    private const int MaxSheetRows = 1 << 20;

    static WorkbookReader() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance); // ExcelDataReader needs code pages

    public static List<CountData> Read(Stream stream, string path, string name, ImportOptions options)
    {
        try
        {
            RequireBoundedSize(stream, path);
            stream.Position = 0;
            using IExcelDataReader book = ExcelReaderFactory.CreateOpenXmlReader(
                stream,
                new ExcelReaderConfiguration { LeaveOpen = true }
            );
            return ReadSheets(book, path, name, options);
        }
        catch (Exception error) when (error is not (CountDataException or OutOfMemoryException))
        {
            // The library lets through whatever its zip and XML parsers throw.
            throw new CountDataException(
                "CorruptWorkbook",
                $"{path}: this zip file is not a readable .xlsx workbook ({error.Message}). "
                    + $"Save it again as .xlsx or CSV.",
                error
            );
        }
    }

    private static void RequireBoundedSize(Stream stream, string path)
    {
        using var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
        if (archive.Entries.Sum(entry => entry.Length) > MaxUnpackedBytes)
        {
            throw new CountDataException(
                "FileTooLarge",
                $"{path}: the workbook unpacks to more than {MaxUnpackedBytes >> 20} MB. Save the table as CSV."
            );
        }
    }

    private static List<CountData> ReadSheets(IExcelDataReader book, string path, string name, ImportOptions options)
    {
        var sheets = new List<(int Index, string Name, int Rows, TableHeader Header)>();
        for (int index = 0; index < book.ResultsCount; index++, book.NextResult())
        {
            if (
                book.VisibleState is null or "visible"
                && TableHeader.Find(Head(new SheetRows(book, 1)), options) is { } header
            )
            {
                sheets.Add(
                    (
                        index,
                        book.Name,
                        book.RowCount <= MaxSheetRows
                            ? book.RowCount
                            : throw new InvalidDataException("a sheet has too many rows"),
                        header
                    )
                );
            }
        }

        var tables = sheets.Exists(sheet => sheet.Header.NamesCounts)
            ? sheets.FindAll(sheet => sheet.Header.NamesCounts)
            : sheets;
        if (tables.Count == 0)
        {
            throw new CountDataException("NoBins", $"{path}: no sheet has a Counts column or a row of numbers.");
        }

        return
        [
            .. tables.SelectMany(sheet =>
            {
                var scanner = new TableScanner(sheet.Header, '\0', options, $"{path}, sheet {sheet.Name}");
                return scanner
                    .Collect(() => Open(book, sheet.Index, scanner.FirstLine), sheet.Rows)
                    .ToDatasets(path, tables.Count > 1 ? sheet.Name : name, $"Workbook, sheet {sheet.Name}", options);
            }),
        ];
    }

    private static IEnumerable<HeadRow> Head(SheetRows rows)
    {
        while (rows.Advance() && rows.Line <= TextFile.HeadLines)
        {
            string[] cells = rows.Cells();
            yield return rows.IsCommentRow
                ? new HeadRow(rows.Line, true, [cells[0].TrimStart('#'), .. cells[1..]])
                : new HeadRow(rows.Line, false, cells);
        }
    }

    private static SheetRows Open(IExcelDataReader book, int index, int firstLine)
    {
        book.Reset();
        for (int i = 0; i < index; i++)
        {
            book.NextResult();
        }

        return new SheetRows(book, firstLine);
    }

    private sealed class SheetRows(IExcelDataReader book, int firstLine) : TableRows
    {
        private int line;

        public override int Line => line;

        public override int Width => book.FieldCount;

        public bool IsCommentRow => Width > 0 && book.GetValue(0) is string text && TableRows.IsComment(text);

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

        public override ReadOnlySpan<char> Text(int column) =>
            column >= Width ? []
            : book.GetCellError(column) is { } error ? $"#{error}!"
            : Convert.ToString(book.GetValue(column), CultureInfo.InvariantCulture);

        public override double? Stored(int column) => column < Width ? book.GetValue(column) as double? : null;

        // The workbook outlives its cursors.
        public override void Dispose() { }
    }
}
