using System.Text;

namespace PoissonStats.Formats.Tables;

/// <summary>Reads a text table, finding its delimiter and header.</summary>
internal static class DelimitedTableReader
{
    private const int TopLines = 12;

    // Where two explain the top of the file equally well, the earlier wins: "3;2,5" is not parted by commas.
    private static readonly (char Delimiter, string Name)[] Delimiters =
    [
        ('\t', "tab"),
        (';', "semicolon"),
        ('|', "bar"),
        (' ', "space"),
        (',', "comma"),
    ];

    public static List<CountData> Read(TextFile file, List<HeadLine> head, string name, ImportOptions options)
    {
        // A wrong delimiter is tried on every line that it is given, so the whole head is searched only where its top
        // leaves doubt.
        var (delimiter, delimiterName, header) = FindHeader(head[..Math.Min(head.Count, TopLines)], options);
        if (header is not { IsCertain: true })
        {
            (delimiter, delimiterName, header) = FindHeader(head, options);
        }

        if (header is null)
        {
            throw head.Count == 0
                ? new CountDataException(
                    "NoBins",
                    $"{file.Path}: the file is empty, or starts with {TextFile.HeadLines} blank lines."
                )
                : new CountDataException(
                    "UnknownFormat",
                    $"{file.Path}: neither a header with a Counts column nor a row of numbers was found at the top. "
                        + $"Give a table, a workbook, a QDP file or a FITS file."
                );
        }

        var scanner = new TableScanner(header, delimiter, options, file.Path);
        CountTable table = scanner.TryCollectPlain(file) ?? Collect(file, scanner, header, delimiter);
        string format = $"Table, {delimiterName}-separated{(header.Line == 0 ? ", no header" : "")}";
        return table
            .ToDatasets(file.Path, name, format, options)
            .ConvertAll(data =>
                data.WithWarning(
                    file.IsCodePage && !Ascii.IsValid(data.Group)
                        ? "The file is not Unicode, so names were read as Windows-1252. If they look wrong, "
                            + "save it as UTF-8."
                        : null
                )
            );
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

    private static (char Delimiter, string Name, TableHeader? Header) FindHeader(
        List<HeadLine> head,
        ImportOptions options
    )
    {
        head = JoinQuotedLines(head);
        (char, string, TableHeader? Header) best = default;
        foreach ((char delimiter, string name) in Delimiters)
        {
            TableHeader? header = TableHeader.Find(head.Select(line => Cut(line, delimiter)), options);
            best = header is not null && header.Beats(best.Header) ? (delimiter, name, header) : best;
        }

        return best;
    }

    /// <summary>Makes one row of the lines that a quoted cell spans.</summary>
    private static List<HeadLine> JoinQuotedLines(List<HeadLine> head)
    {
        static bool HasOddQuotes(HeadLine line) => line.Text.AsSpan().Count('"') % 2 == 1;
        var rows = new List<HeadLine>();
        for (int i = 0; i < head.Count; i++)
        {
            string text = head[i].Text;
            bool opens =
                HasOddQuotes(head[i])
                && !TableRows.IsComment(text)
                && text[..text.LastIndexOf('"')] is not [.., >= '0' and <= '9']; // 5" is a size
            int last = opens ? Math.Max(i, head.FindIndex(i + 1, HasOddQuotes)) : i;
            rows.Add(
                last == i ? head[i] : new(head[i].Line, string.Join(' ', head[i..(last + 1)].Select(line => line.Text)))
            );
            i = last;
        }

        return rows;
    }

    private static HeadRow Cut(HeadLine line, char delimiter)
    {
        bool commented = TableRows.IsComment(line.Text);
        string[] cells = DelimitedRows.Split(commented ? line.Text.TrimStart().TrimStart('#') : line.Text, delimiter);
        return new HeadRow(line.Line, commented, delimiter == ' ' ? JoinUnits(cells) : cells);
    }

    /// <summary>Mends "Low (keV)", which spaces cut in two.</summary>
    private static string[] JoinUnits(string[] cells)
    {
        var joined = new List<string>();
        foreach (string cell in cells)
        {
            if (
                joined is [.., { Length: < 100 } last]
                && last is not ['(' or '[', ..]
                && (
                    cell is ['(' or '[', ..]
                    || last.AsSpan().LastIndexOfAny('(', '[') > last.AsSpan().LastIndexOfAny(')', ']')
                )
            )
            {
                joined[^1] = $"{last} {cell}";
            }
            else
            {
                joined.Add(cell);
            }
        }

        return [.. joined];
    }

    // Counting first checks the limit before memory is spent, and lets each column be allocated once, at its size.
    private static (int Rows, int Commented) CountRows(TextFile file, TableHeader header, char delimiter)
    {
        bool startsWithName =
            header.Names is [var first, ..]
            && !(header.First is { Cells: [var cell, ..] } && NumberText.IsNumber(cell))
            && ColumnMap.IsKnown(first);
        int rows = 0,
            commented = 0;
        using LineReader lines = file.Open();
        while (lines.Read(out var line))
        {
            if (lines.Number <= header.Line || line.IsWhiteSpace())
            {
                continue;
            }

            if (TableRows.IsComment(line))
            {
                commented +=
                    startsWithName && line is [_, not ' ', ..] && line.Count(delimiter) >= header.Names.Length - 1
                        ? 1
                        : 0;
            }
            else if (lines.Number >= header.First!.Line && ++rows > CountTable.MaxRows)
            {
                throw CountTable.TooManyRows(file.Path);
            }
        }

        return (rows, commented);
    }
}
