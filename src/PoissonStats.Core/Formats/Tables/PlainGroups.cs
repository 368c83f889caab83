using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Text;
using PoissonStats.Numerics;

namespace PoissonStats.Formats.Tables;

/// <summary>
/// The Group column of <see cref="PlainRows"/>. Any thread may number the cells by their spelling, which is judged
/// once; the datasets then follow in the order of the rows.
/// </summary>
/// <param name="column">The position of the column.</param>
/// <param name="delimiter">A space means any run of spaces and tabs.</param>
/// <param name="encoding">The encoding of the names.</param>
/// <param name="labels">Its rows hold the numbers of spellings until <see cref="AssignDatasets"/> has run.</param>
internal sealed class PlainGroups(int column, char delimiter, Encoding encoding, DatasetLabels labels)
{
    private const int RecentSlots = 4096;

    // By a hash of the bytes, which spares nearly every row the decoding. A race costs no more than a miss.
    private readonly Spelling?[] recent = new Spelling[RecentSlots];
    private readonly ConcurrentDictionary<string, Spelling> known = new();
    private readonly List<string> names = [];

    public int Column => column;

    /// <summary>Numbers a row's cell, and returns where it ends or −1. A line end must follow in the text.</summary>
    [MethodImpl(Jit.Kernel)]
    public int Take(ReadOnlySpan<byte> text, int start, int row)
    {
        int end = text[start] == '"' ? EndOfQuoted(text, start) : EndOfBare(text, start);
        if (end < 0)
        {
            return -1;
        }

        ReadOnlySpan<byte> cell = text[start..end];
        uint slot = Hash(cell) % RecentSlots;
        Spelling? spelling = recent[slot];
        if (spelling is null || !cell.SequenceEqual(spelling.Bytes))
        {
            spelling = Find(cell);
            if (spelling is null)
            {
                return -1;
            }

            recent[slot] = spelling;
        }

        labels.DatasetOfRow[row] = spelling.Number;
        return end;
    }

    [MethodImpl(Jit.Kernel)]
    public void AssignDatasets()
    {
        int[] rows = labels.DatasetOfRow;
        int?[] datasets = new int?[names.Count];
        for (int row = 0; row < rows.Length; row++)
        {
            int spelling = rows[row];
            datasets[spelling] ??= labels.DatasetOf(new DatasetLabel(names[spelling]));
            rows[row] = datasets[spelling]!.Value;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Hash(ReadOnlySpan<byte> cell)
    {
        uint hash = 0;
        foreach (byte value in cell)
        {
            hash = (31 * hash) + value;
        }

        return hash;
    }

    // A doubled quote closes the cell and opens it again.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int EndOfQuoted(ReadOnlySpan<byte> text, int at)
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
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int EndOfBare(ReadOnlySpan<byte> text, int at)
    {
        while (text[at] >= ' ' && text[at] != delimiter)
        {
            at++;
        }

        return at;
    }

    private Spelling? Find(ReadOnlySpan<byte> bytes)
    {
        string cell = encoding.GetString(bytes);
        if (known.TryGetValue(cell, out Spelling? spelling))
        {
            return spelling;
        }

        lock (names)
        {
            if (names.Count == DatasetLabels.MaxDatasets || Name(cell) is not { } name)
            {
                return null;
            }

            // Two threads may both get here, and give a name two numbers, which lead to one dataset.
            spelling = new Spelling(bytes.ToArray(), names.Count);
            names.Add(name);
            known[cell] = spelling;
            return spelling;
        }
    }

    // Null for a cell that is empty, or could end a line, start a comment, be two cells or head a row of totals.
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
    private sealed record Spelling(byte[] Bytes, int Number);
}
