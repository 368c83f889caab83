using System.Buffers;
using System.Text;

namespace PoissonStats.Formats.Tables;

/// <summary>
/// The rows of delimited text, from a given line on. A space as the delimiter means any run of white space.
/// </summary>
/// <remarks>
/// A CSV library would need the text cleaned first: to keep line numbers, take any line end and runs of spaces, and
/// allow spaces before a quote.
/// </remarks>
internal sealed class DelimitedRows(TextFile file, char delimiter, int firstLine) : TableRows
{
    private readonly LineReader lines = file.Open();

    // The row's cells lie end to end, with one character between neighbours.
    private readonly ArrayBufferWriter<char> cells = new(256);
    private int[] starts = new int[16];
    private int line;
    private int width;

    public override int Line => line;

    public override int Width => width;

    /// <summary>The cells of one line. Faulty quotes count as text, and are reported when the row is read.</summary>
    public static string[] Split(string text, char delimiter)
    {
        if (!text.Contains('"'))
        {
            return delimiter == ' ' ? SplitAtSpaces(text) : text.Split(delimiter, StringSplitOptions.TrimEntries);
        }

        try
        {
            using var stream = new MemoryStream(Encoding.UTF8.GetBytes(text));
            using var rows = new DelimitedRows(new TextFile(stream, Encoding.UTF8, ""), delimiter, 1);
            return rows.Read() ? rows.Cells() : [];
        }
        catch (CountDataException)
        {
            return Split(text.Replace('"', '\''), delimiter);
        }
    }

    public override bool Read()
    {
        ReadOnlySpan<char> text;
        do
        {
            if (!lines.Read(out text))
            {
                return false;
            }
        } while (lines.Number < firstLine || text.IsWhiteSpace() || IsComment(text));

        line = lines.Number;
        width = 0;
        cells.ResetWrittenCount();
        if (delimiter == ' ' || !TakePlain(text))
        {
            TakeCellByCell(text);
        }

        return true;
    }

    public override ReadOnlySpan<char> Text(int column) =>
        column < width ? cells.WrittenSpan[starts[column]..(starts[column + 1] - 1)] : [];

    public override void Dispose() => lines.Dispose();

    private static string[] SplitAtSpaces(string text)
    {
        string[] words = text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        return [.. words.TakeWhile(word => word != "#")];
    }

    private static bool IsBlankOrComment(ReadOnlySpan<char> rest) => rest.Trim() is [] or ['#'] or ['#', ' ', ..];

    private void EndCell(int end)
    {
        width++;
        if (width == starts.Length)
        {
            Array.Resize(ref starts, 2 * width);
        }

        starts[width] = end + 1;
    }

    // Takes a line without quotes as it is.
    private bool TakePlain(ReadOnlySpan<char> text)
    {
        int start = 0;
        int length = text.IndexOfAny(delimiter, '"');
        while (length >= 0)
        {
            int end = start + length;
            if (text[end] == '"')
            {
                width = 0;
                return false;
            }

            EndCell(end);
            start = end + 1;
            length = text[start..].IndexOfAny(delimiter, '"');
        }

        EndCell(text.Length);
        cells.Write(text);
        return true;
    }

    private void TakeCellByCell(ReadOnlySpan<char> rest)
    {
        bool spaces = delimiter == ' ';
        while (true)
        {
            rest = spaces ? rest.TrimStart() : rest.TrimStart(' ');
            if (rest is ['"', ..])
            {
                rest = TakeQuoted(rest[1..]);
            }

            int end = spaces ? rest.IndexOfAny(' ', '\t', '\u00A0') : rest.IndexOf(delimiter);
            cells.Write(end < 0 ? rest : rest[..end]);
            EndCell(cells.WrittenCount);
            if (end < 0 || (spaces && IsBlankOrComment(rest[end..])))
            {
                return;
            }

            cells.Write(" ");
            rest = rest[(end + 1)..];
        }
    }

    /// <summary>Copies the text of a quoted cell, which may span lines, and returns what follows it.</summary>
    private ReadOnlySpan<char> TakeQuoted(ReadOnlySpan<char> rest)
    {
        int opened = lines.Number;
        while (true)
        {
            int quote = rest.IndexOf('"');
            if (quote < 0)
            {
                cells.Write(rest);
                cells.Write("\n");
                if (cells.WrittenCount > LineReader.MaxLength || !lines.Read(out rest))
                {
                    throw new CountDataException(
                        "UnclosedQuote",
                        $"{lines.Path}, line {opened}: a quote opens and never closes. Close or remove it."
                    );
                }

                continue;
            }

            cells.Write(rest[..quote]);
            rest = rest[(quote + 1)..];

            // A doubled quote stands for one, and does not end the cell.
            if (rest is ['"', ..])
            {
                cells.Write(rest[..1]);
                rest = rest[1..];
                continue;
            }

            // Two stray quotes would otherwise swallow the rows between them.
            bool endsCell = delimiter == ' ' || rest.IsWhiteSpace() || rest.TrimStart(' ')[0] == delimiter;
            if (!endsCell)
            {
                throw new CountDataException(
                    "UnclosedQuote",
                    $"{lines.Path}, line {opened}: text follows the end of a quoted cell. "
                        + $"Double any quote inside a cell."
                );
            }

            return rest;
        }
    }
}
