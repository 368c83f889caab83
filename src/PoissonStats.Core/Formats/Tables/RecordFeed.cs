using System.Buffers;

namespace PoissonStats;

/// <summary>
/// Hands the CSV parser one clean record per row. It does what the parser cannot: it keeps line numbers, takes any line
/// end, makes one delimiter of a run of spaces, and allows spaces before a quote.
/// </summary>
internal sealed class RecordFeed(LineReader lines, char delimiter, int firstLine) : TextReader
{
    private readonly ArrayBufferWriter<char> record = new();
    private int given;

    /// <summary>The first line of each record that was handed out.</summary>
    public Queue<int> Lines { get; } = new();

    public override int Read(char[] buffer, int index, int count)
    {
        int done = 0;
        while (done < count && (given < record.WrittenCount || NextRecord()))
        {
            int length = Math.Min(count - done, record.WrittenCount - given);
            record.WrittenSpan.Slice(given, length).CopyTo(buffer.AsSpan(index + done));
            given += length;
            done += length;
        }

        return done;
    }

    protected override void Dispose(bool disposing)
    {
        lines.Dispose();
        base.Dispose(disposing);
    }

    private bool NextRecord()
    {
        ReadOnlySpan<char> line;
        do
        {
            if (!lines.Read(out line))
            {
                return false;
            }
        }
        while (lines.Number < firstLine || line.IsWhiteSpace() || TableRows.IsComment(line));

        Lines.Enqueue(lines.Number);
        record.ResetWrittenCount();
        given = 0;
        if (delimiter == ' ' || line.Contains('"'))
        {
            WriteCells(line);
        }
        else
        {
            record.Write(line);
        }

        record.Write("\n");
        return true;
    }

    private void WriteCells(ReadOnlySpan<char> rest)
    {
        bool spaces = delimiter == ' ';
        while (true)
        {
            rest = spaces ? rest.TrimStart() : rest.TrimStart(' ');
            if (rest is ['"', ..])
            {
                rest = WriteQuoted(rest[1..]);
            }

            int end = spaces ? rest.IndexOfAny(" \t\u00A0") : rest.IndexOf(delimiter);
            record.Write(end < 0 ? rest : rest[..end]);
            if (end < 0 || (spaces && rest[end..].Trim() is [] or ['#'] or ['#', ' ', ..]))
            {
                return;
            }

            record.Write([delimiter]);
            rest = rest[(end + 1)..];
        }
    }

    /// <summary>Copies a quoted cell, which may span lines, and returns what follows it.</summary>
    private ReadOnlySpan<char> WriteQuoted(ReadOnlySpan<char> rest)
    {
        int opened = lines.Number;
        record.Write("\"");
        while (true)
        {
            int quote = rest.IndexOf('"');
            if (quote < 0)
            {
                record.Write(rest);
                record.Write("\n");
                if (record.WrittenCount > LineReader.MaxLength || !lines.Read(out rest))
                {
                    throw new CountDataException("UnclosedQuote", $"{lines.Path}, line {opened}: a quote opens and never closes. Close or remove it.");
                }

                continue;
            }

            bool doubled = rest[quote..].StartsWith("\"\"");
            int length = quote + (doubled ? 2 : 1);
            record.Write(rest[..length]);
            rest = rest[length..];
            if (doubled)
            {
                continue;
            }

            // Two stray quotes would otherwise swallow the rows between them.
            return delimiter == ' ' || rest.IsWhiteSpace() || rest.TrimStart(' ')[0] == delimiter
                ? rest
                : throw new CountDataException("UnclosedQuote", $"{lines.Path}, line {opened}: text follows the end of a quoted cell. Double any quote inside a cell.");
        }
    }
}
