using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace PoissonStats.Formats.Tables;

/// <summary>Reads the sheets of an Excel workbook that have a column of counts.</summary>
internal static class WorkbookReader
{
    public const long MaxUnpackedBytes = 256L << 20;

    private const int MaxSheetRows = 1 << 20;

    // ExcelDataReader needs code pages.
    static WorkbookReader() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static List<CountData> Read(Stream stream, string path, string name, ImportOptions options)
    {
        try
        {
            RequireBoundedSize(stream, path);
            stream.Position = 0;
            var configuration = new ExcelReaderConfiguration { LeaveOpen = true };
            using IExcelDataReader book = ExcelReaderFactory.CreateOpenXmlReader(stream, configuration);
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
        List<Sheet> sheets = FindTables(book, options);
        if (sheets.Exists(sheet => sheet.Header.NamesCounts))
        {
            sheets.RemoveAll(sheet => !sheet.Header.NamesCounts);
        }

        if (sheets.Count == 0)
        {
            throw new CountDataException("NoBins", $"{path}: no sheet has a Counts column or a row of numbers.");
        }

        List<CountData> datasets = [];
        foreach (Sheet sheet in sheets)
        {
            var scanner = new TableScanner(sheet.Header, '\0', options, $"{path}, sheet {sheet.Name}");
            CountTable table = scanner.Collect(() => Open(book, sheet.Index, scanner.FirstLine), sheet.Rows);
            string tableName = sheets.Count > 1 ? sheet.Name : name;
            datasets.AddRange(table.ToDatasets(path, tableName, $"Workbook, sheet {sheet.Name}", options));
        }

        return datasets;
    }

    private static List<Sheet> FindTables(IExcelDataReader book, ImportOptions options)
    {
        List<Sheet> sheets = [];
        for (int index = 0; index < book.ResultsCount; index++)
        {
            bool visible = book.VisibleState is null or "visible";
            if (visible && TableHeader.Find(Head(new SheetRows(book, 1)), options) is { } header)
            {
                if (book.RowCount > MaxSheetRows)
                {
                    throw new InvalidDataException("a sheet has too many rows");
                }

                sheets.Add(new Sheet(index, book.Name, book.RowCount, header));
            }

            book.NextResult();
        }

        return sheets;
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

    private sealed record Sheet(int Index, string Name, int Rows, TableHeader Header);
}
