using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Text;
using PoissonStats.Numerics;

namespace PoissonStats.Formats.Tables;

/// <summary>
/// The Group column of <see cref="PlainRows"/>. Any thread may number the cells by their bytes; each spelling is then
/// decoded and judged once.
/// </summary>
/// <param name="column">The position of the column.</param>
/// <param name="delimiter">A space means any run of spaces and tabs.</param>
/// <param name="labels">Its rows hold the numbers of spellings until <see cref="TryLabel"/> has run.</param>
internal sealed class PlainGroups(int column, char delimiter, DatasetLabels labels)
{
    private readonly ConcurrentDictionary<Cell, Spelling> known = new();
    private readonly List<Spelling> spellings = [];

    public int Column => column;

    /// <summary>Numbers the cell at the start given, and returns where it ends, or −1. A line end must follow.</summary>
    [MethodImpl(Jit.Kernel)]
    public int Take(byte[] text, int start, int row, ref Spelling? previous)
    {
        int end = text[start] == '"' ? EndOfQuoted(text, start) : EndOfBare(text, start);
        if (end < 0)
        {
            return -1;
        }

        var cell = new Cell(text, start, end - start);
        bool repeats = previous is not null && cell.Bytes.SequenceEqual(previous.Bytes);
        if (!repeats && !known.TryGetValue(cell, out previous))
        {
            previous = Add(cell);
        }

        labels.DatasetOfRow[row] = previous!.Number;
        return previous.Number < DatasetLabels.MaxDatasets ? end : -1;
    }

    /// <summary>Gives each row its dataset, unless a name needs the careful reader.</summary>
    [MethodImpl(Jit.Kernel)]
    public bool TryLabel(Encoding encoding)
    {
        int[] rows = labels.DatasetOfRow;
        int?[] datasets = new int?[spellings.Count];
        for (int row = 0; row < rows.Length; row++)
        {
            ref int? dataset = ref datasets[rows[row]];
            if (dataset is null)
            {
                if (Name(encoding.GetString(spellings[rows[row]].Bytes)) is not { } name)
                {
                    return false;
                }

                dataset = labels.DatasetOf(new DatasetLabel(name));
            }

            rows[row] = dataset.Value;
        }

        return true;
    }

    // A doubled quote closes the cell and opens it again.
    private static int EndOfQuoted(byte[] text, int at)
    {
        while (text[at] == '"')
        {
            do
            {
                at++;
            } while (text[at] is not ((byte)'"' or (byte)'\n'));

            if (text[at] == '\n')
            {
                return -1;
            }

            at++;
        }

        return at;
    }

    // Tabs and line ends are among the characters below the space.
    private int EndOfBare(byte[] text, int at)
    {
        while (text[at] >= ' ' && text[at] != delimiter)
        {
            at++;
        }

        return at;
    }

    private Spelling Add(Cell cell)
    {
        lock (spellings)
        {
            if (!known.TryGetValue(cell, out Spelling? spelling))
            {
                spelling = new Spelling(cell.Bytes.ToArray(), spellings.Count);
                spellings.Add(spelling);
                known[new Cell(spelling.Bytes, 0, cell.Length)] = spelling;
            }

            return spelling;
        }
    }

    // Null for a cell that could end a line, start a comment, be two cells or head a row of totals.
    private string? Name(string cell)
    {
        bool quoted = cell is ['"', ..];
        string text = quoted ? cell[1..^1].Replace("\"\"", "\"", StringComparison.Ordinal) : cell;
        bool doubtful =
            cell.Any(c => char.IsControl(c) || c == '\uFEFF')
            || cell.TrimStart() is ['#', ..]
            || (delimiter == ' ' && !quoted && cell.Any(char.IsWhiteSpace))
            || (column == 0 && TableRows.NamesTotals(text));
        return doubtful ? null : labels.Meaning(text);
    }

    /// <summary>One way in which a name is written, with its quotes.</summary>
    internal sealed record Spelling(byte[] Bytes, int Number);

    private readonly record struct Cell(byte[] Text, int Start, int Length)
    {
        public ReadOnlySpan<byte> Bytes => Text.AsSpan(Start, Length);

        public bool Equals(Cell other) => Bytes.SequenceEqual(other.Bytes);

        public override int GetHashCode()
        {
            var hash = new HashCode();
            hash.AddBytes(Bytes);
            return hash.ToHashCode();
        }
    }
}
