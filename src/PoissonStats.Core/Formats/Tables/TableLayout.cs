namespace PoissonStats.Formats.Tables;

/// <summary>The delimiter and header that best explain the top of a text table.</summary>
internal sealed record TableLayout(char Delimiter, string DelimiterName, TableHeader Header)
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

    /// <summary>Null if no delimiter yields a header or a row of numbers.</summary>
    public static TableLayout? Find(List<HeadLine> head, ImportOptions options)
    {
        // A wrong delimiter is tried on every line that it is given, so the whole head is searched only where its top
        // leaves doubt.
        List<HeadLine> top = head[..Math.Min(head.Count, TopLines)];
        TableLayout? layout = Best(top, options);
        return layout is { Header.IsCertain: true } ? layout : Best(head, options);
    }

    public string Describe()
    {
        string format = $"Table, {DelimiterName}-separated";
        return Header.Line == 0 ? $"{format}, no header" : format;
    }

    private static TableLayout? Best(List<HeadLine> lines, ImportOptions options)
    {
        List<HeadLine> rows = JoinQuotedLines(lines);
        TableLayout? best = null;
        foreach ((char delimiter, string name) in Delimiters)
        {
            TableHeader? header = TableHeader.Find(rows.Select(row => Cut(row, delimiter)), options);
            if (header is not null && header.Beats(best?.Header))
            {
                best = new TableLayout(delimiter, name, header);
            }
        }

        return best;
    }

    /// <summary>Makes one row of the lines that a quoted cell spans.</summary>
    private static List<HeadLine> JoinQuotedLines(List<HeadLine> lines)
    {
        var rows = new List<HeadLine>();
        for (int i = 0; i < lines.Count; i++)
        {
            int closing = OpensQuote(lines[i]) ? lines.FindIndex(i + 1, HasOddQuotes) : -1;
            if (closing < 0)
            {
                rows.Add(lines[i]);
                continue;
            }

            string joined = string.Join(' ', lines[i..(closing + 1)].Select(line => line.Text));
            rows.Add(new HeadLine(lines[i].Line, joined));
            i = closing;
        }

        return rows;
    }

    private static bool HasOddQuotes(HeadLine line) => line.Text.AsSpan().Count('"') % 2 == 1;

    private static bool OpensQuote(HeadLine line)
    {
        if (!HasOddQuotes(line) || TableRows.IsComment(line.Text))
        {
            return false;
        }

        // 5" is a size.
        string beforeQuote = line.Text[..line.Text.LastIndexOf('"')];
        return beforeQuote is not [.., >= '0' and <= '9'];
    }

    private static HeadRow Cut(HeadLine line, char delimiter)
    {
        bool commented = TableRows.IsComment(line.Text);
        string text = commented ? line.Text.TrimStart().TrimStart('#') : line.Text;
        string[] cells = DelimitedRows.Split(text, delimiter);
        return new HeadRow(line.Line, commented, delimiter == ' ' ? JoinUnits(cells) : cells);
    }

    /// <summary>Mends "Low (keV)", which spaces cut in two.</summary>
    private static string[] JoinUnits(string[] cells)
    {
        var joined = new List<string>();
        foreach (string cell in cells)
        {
            if (joined is [.., var name] && IsUnitOf(name, cell))
            {
                joined[^1] = $"{name} {cell}";
            }
            else
            {
                joined.Add(cell);
            }
        }

        return [.. joined];
    }

    private static bool IsUnitOf(string name, string cell)
    {
        if (name.Length >= 100 || name is ['(' or '[', ..])
        {
            return false;
        }

        bool bracketIsOpen = name.AsSpan().LastIndexOfAny('(', '[') > name.AsSpan().LastIndexOfAny(')', ']');
        return bracketIsOpen || cell is ['(' or '[', ..];
    }
}
