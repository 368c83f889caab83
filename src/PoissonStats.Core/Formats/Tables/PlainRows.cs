using System.Buffers;
using System.Runtime.CompilerServices;
using PoissonStats.Numerics;

namespace PoissonStats.Formats.Tables;

/// <summary>
/// The quick way through a table as programs write it: from its first row on, nothing but full rows of numbers, with
/// or without the name of a group. It parses the bytes on all cores, and gives up at anything else, which leaves every
/// judgement and message to <see cref="TableScanner"/>.
/// </summary>
/// <param name="stream">The text, in an encoding that leaves ASCII as it is.</param>
/// <param name="delimiter">A space means any run of spaces and tabs.</param>
/// <param name="mark">The decimal mark, which must differ from the delimiter.</param>
/// <param name="width">The cells in a row.</param>
internal sealed class PlainRows(Stream stream, char delimiter, char mark, int width)
{
    // No longer than a line may be, so that a line which is too long is never accepted here.
    private const int ChunkBytes = LineReader.MaxLength - 2;

    private readonly List<Chunk> chunks = [];

    /// <summary>Finds the rows and returns their number, or 0 if they cannot be plain.</summary>
    public int Find(int firstLine)
    {
        int rows = CutIntoChunks(firstLine) ?? 0;

        // A row takes two bytes for each cell, which bounds the memory that a small file can ask for.
        return 2L * rows * width <= stream.Length + 1 ? rows : 0;
    }

    /// <summary>The wanted columns of the rows that were found, or null if those are not plain.</summary>
    public double[][]? TryRead(int[] wanted, PlainGroups? groups)
    {
        double[]?[] byCell = new double[width][];
        double[][] columns = new double[wanted.Length][];
        for (int c = 0; c < columns.Length; c++)
        {
            columns[c] = GC.AllocateUninitializedArray<double>(chunks[^1].EndRow);
            byCell[wanted[c]] = columns[c];
        }

        bool plain = true;
        Chunks.For(chunks.Count, threads: 0, chunk =>
        {
            if (Volatile.Read(ref plain) && !TryParse(chunks[chunk], byCell, groups))
            {
                Volatile.Write(ref plain, false);
            }
        });
        return plain ? columns : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int SkipBlanks(ReadOnlySpan<byte> text, int at, bool tabs)
    {
        while (text[at] == ' ' || (tabs && text[at] == '\t'))
        {
            at++;
        }

        return at;
    }

    // Cuts at line ends, and returns the number of rows.
    private int? CutIntoChunks(int firstLine)
    {
        byte[] buffer = ArrayPool<byte>.Shared.Rent(ChunkBytes);
        try
        {
            int rows = 0;
            long start = 0;
            long end = stream.Length;
            while (start < end && rows <= CountTable.MaxRows)
            {
                ReadOnlySpan<byte> text = Read(start, buffer.AsSpan(0, ChunkBytes));
                bool isLast = start + text.Length >= end;
                int skipped = start == 0 ? LengthOfLines(text, firstLine - 1) : 0;
                int length = isLast ? text.TrimEnd("\r\n"u8).Length : text.LastIndexOf((byte)'\n');
                if (skipped < 0 || length <= skipped)
                {
                    return isLast && length == 0 ? rows : null;
                }

                int firstRow = rows;
                rows += text[skipped..length].Count((byte)'\n') + 1;
                chunks.Add(new(start + skipped, length - skipped, firstRow, rows));
                start = isLast ? end : start + length + 1;
            }

            return rows <= CountTable.MaxRows ? rows : null;
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(buffer);
        }
    }

    // The length of the first lines, or −1 if the text lacks them or a bare carriage return ends one.
    private static int LengthOfLines(ReadOnlySpan<byte> text, int lines)
    {
        int at = 0;
        for (int line = 0; line < lines; line++)
        {
            int length = text[at..].IndexOf((byte)'\n');
            if (length < 0)
            {
                return -1;
            }

            at += length + 1;
        }

        bool hasBareReturn = text[..at].Count((byte)'\r') != text[..at].Count("\r\n"u8);
        return hasBareReturn ? -1 : at;
    }

    private Span<byte> Read(long start, Span<byte> buffer)
    {
        lock (chunks)
        {
            stream.Position = start;
            int read = stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
            return buffer[..read];
        }
    }

    private bool TryParse(Chunk chunk, double[]?[] columns, PlainGroups? groups)
    {
        int length = chunk.Length;
        byte[] buffer = ArrayPool<byte>.Shared.Rent(length + 1);
        try
        {
            // The line end that closes the chunk stops every scan.
            buffer[length] = (byte)'\n';
            int read = Read(chunk.Start, buffer.AsSpan(0, length)).Length;
            return read == length && TryParse(buffer.AsSpan(0, length + 1), chunk, columns, groups);
        }
        catch (IOException)
        {
            return false;
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(buffer);
        }
    }

    [MethodImpl(Jit.Kernel)]
    private bool TryParse(ReadOnlySpan<byte> text, Chunk chunk, double[]?[] columns, PlainGroups? groups)
    {
        (_, _, int row, int endRow) = chunk;
        int groupCell = groups?.Column ?? -1;
        char separator = delimiter;
        bool spaces = delimiter == ' ';
        int at = 0;
        for (; row < endRow && at < text.Length; row++)
        {
            for (int cell = 0; cell < columns.Length; cell++)
            {
                at = SkipBlanks(text, at, spaces);
                at = cell == groupCell ? groups!.Take(text, at, row) : TakeNumber(text, at, row, columns[cell]);
                if (at < 0)
                {
                    return false;
                }

                if (cell + 1 < columns.Length)
                {
                    if (text[at] != separator && !(spaces && text[at] == '\t'))
                    {
                        return false;
                    }

                    at++;
                }
            }

            at = SkipBlanks(text, at, spaces);
            at += text[at] == '\r' ? 1 : 0;
            if (text[at] != '\n')
            {
                return false;
            }

            at++;
        }

        return row == endRow && at == text.Length;
    }

    // Returns where the cell ends, or −1.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int TakeNumber(ReadOnlySpan<byte> text, int start, int row, double[]? column)
    {
        bool quoted = text[start] == '"';
        int end = PlainNumber.Parse(text, quoted ? start + 1 : start, mark, out double value);
        if (column is not null)
        {
            column[row] = value;
        }

        if (!quoted || end < 0)
        {
            return end;
        }

        return text[end] == '"' ? end + 1 : -1;
    }

    private sealed record Chunk(long Start, int Length, int FirstRow, int EndRow);
}
