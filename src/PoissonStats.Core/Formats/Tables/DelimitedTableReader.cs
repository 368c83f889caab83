using System.Text;

namespace PoissonStats.Formats.Tables;

/// <summary>Reads a text table.</summary>
internal static class DelimitedTableReader
{
    public static List<CountData> Read(TextFile file, List<HeadLine> head, string name, ImportOptions options)
    {
        if (head.Count == 0)
        {
            throw new CountDataException(
                "NoBins",
                $"{file.Path}: the file is empty, or starts with {TextFile.HeadLines} blank lines."
            );
        }

        if (TableLayout.Find(head, options) is not { } layout)
        {
            throw new CountDataException(
                "UnknownFormat",
                $"{file.Path}: neither a header with a Counts column nor a row of numbers was found at the top. "
                    + $"Give a table, a workbook, a QDP file or a FITS file."
            );
        }

        var scanner = new TableScanner(layout.Header, layout.Delimiter, options, file.Path);
        CountTable? table = MayHideFirstRows(head, layout.Header) ? null : scanner.TryCollectPlain(file);
        table ??= Collect(file, scanner, layout.Header, layout.Delimiter);
        List<CountData> datasets = table.ToDatasets(file.Path, name, layout.Describe(), options);
        return file.IsCodePage ? datasets.ConvertAll(WarnOfGuessedEncoding) : datasets;
    }

    private static CountData WarnOfGuessedEncoding(CountData data)
    {
        const string Warning =
            "The file is not Unicode, so names were read as Windows-1252. If they look wrong, save it as UTF-8.";
        return Ascii.IsValid(data.Group) ? data : data.WithWarning(Warning);
    }

    private static CountTable Collect(TextFile file, TableScanner scanner, TableHeader header, char delimiter)
    {
        var (rows, commentedRows) = CountRows(file, header, delimiter);
        CountTable table = scanner.Collect(() => new DelimitedRows(file, delimiter, scanner.FirstLine), rows);
        if (commentedRows > 0)
        {
            table.Warnings.Add(
                $"Rows that start with # were left out as comments ({commentedRows}). If # starts a name, "
                    + $"put the name in quotes."
            );
        }

        return table;
    }

    // Counting first checks the limit before memory is spent, and lets each column be allocated once, at its size.
    private static (int Rows, int Commented) CountRows(TextFile file, TableHeader header, char delimiter)
    {
        bool startsWithName = StartsWithName(header);
        int rows = 0;
        int commented = 0;
        using LineReader lines = file.Open();
        while (lines.Read(out var line))
        {
            if (lines.Number <= header.Line || line.IsWhiteSpace())
            {
                continue;
            }

            if (TableRows.IsComment(line))
            {
                if (startsWithName && LooksLikeRow(line, header, delimiter))
                {
                    commented++;
                }
            }
            else if (lines.Number >= header.First!.Line)
            {
                rows++;
                if (rows > CountTable.MaxRows)
                {
                    throw CountTable.TooManyRows(file.Path);
                }
            }
        }

        return (rows, commented);
    }

    /// <summary>Whether comments above the first row could be rows, of which only the careful reader warns.</summary>
    private static bool MayHideFirstRows(List<HeadLine> head, TableHeader header) =>
        StartsWithName(header)
        && head.Exists(line =>
            line.Line > header.Line && line.Line < header.First!.Line && TableRows.IsComment(line.Text)
        );

    /// <summary>Whether the first column is a known one that holds text, which could start with #.</summary>
    private static bool StartsWithName(TableHeader header)
    {
        bool startsWithNumber = header.First is { Cells: [var cell, ..] } && NumberText.IsNumber(cell);
        return !startsWithNumber && header.Names is [var first, ..] && ColumnNames.IsKnown(first);
    }

    private static bool LooksLikeRow(ReadOnlySpan<char> comment, TableHeader header, char delimiter) =>
        comment is [_, not ' ', ..] && comment.Count(delimiter) >= header.Names.Length - 1;
}
