namespace PoissonStats.Formats.Tables;

/// <summary>A cursor over the rows of a text table or a worksheet.</summary>
internal abstract class TableRows : IDisposable
{
    /// <summary>The line on which the row starts.</summary>
    public abstract int Line { get; }

    /// <summary>The number of cells in the row.</summary>
    public abstract int Width { get; }

    public abstract bool Read();

    /// <summary>The text of a cell; empty beyond the end of the row.</summary>
    public abstract ReadOnlySpan<char> Text(int column);

    /// <summary>The value of a cell that the file stores as a number, not as text.</summary>
    public virtual double? Stored(int column) => null;

    public abstract void Dispose();

    public bool IsBlankFrom(int column)
    {
        for (; column < Width; column++)
        {
            if (Stored(column) is not null || !Text(column).IsWhiteSpace())
            {
                return false;
            }
        }

        return true;
    }

    public string[] Cells() => [.. Enumerable.Range(0, Width).Select(column => Text(column).Trim().ToString())];

    /// <summary>
    /// Whether text starts with #, other than as a spreadsheet's error value such as #N/A or #DIV/0!.
    /// </summary>
    public static bool IsComment(ReadOnlySpan<char> text)
    {
        // Most rows are told by their first character, without trimming.
        if (text is [> '#' and <= '~', ..])
        {
            return false;
        }

        text = text.TrimStart();
        return text is ['#', ..] && !StartsWithErrorValue(text);
    }

    /// <summary>Whether a cell says Total or Sum.</summary>
    public static bool NamesTotals(ReadOnlySpan<char> cell)
    {
        cell = cell.Trim().TrimEnd(':');
        return cell.Equals("Total", StringComparison.OrdinalIgnoreCase)
            || cell.Equals("Sum", StringComparison.OrdinalIgnoreCase);
    }

    private static bool StartsWithErrorValue(ReadOnlySpan<char> text)
    {
        int end = text.IndexOfAny(",;\t| ");
        var first = end < 0 ? text : text[..end];
        bool overflow = end > 2 && text[end] != ' ' && !first.ContainsAnyExcept('#');
        bool notAvailable = first is "#N/A" or "#NV" or "#N/D";
        bool namedError = first is [_, >= 'A' and <= 'Z', .., '!' or '?'] && !first.ContainsAnyInRange('a', 'z');
        return overflow || notAvailable || namedError;
    }
}
