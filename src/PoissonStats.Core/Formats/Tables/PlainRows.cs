using System.Buffers;
using System.Runtime.CompilerServices;
using PoissonStats.Numerics;

namespace PoissonStats.Formats.Tables;

/// <summary>
/// The quick way through a table as programs write it: from its first row on, nothing but full rows of numbers with
/// decimal points. It parses the bytes on all cores, and gives up at anything else, which leaves every judgement and
/// message to <see cref="TableScanner"/>.
/// </summary>
/// <param name="stream">The text, in an encoding that leaves ASCII as it is.</param>
/// <param name="delimiter">A space means any run of spaces and tabs.</param>
/// <param name="width">The cells in a row.</param>
/// <param name="wanted">The positions of the columns to return.</param>
internal sealed class PlainRows(Stream stream, char delimiter, int width, int[] wanted)
{
    // No longer than a line may be, so that a line which is too long is never accepted here.
    private const int ChunkBytes = LineReader.MaxLength - 2;

    private readonly List<Chunk> chunks = [];

    /// <summary>The columns, or null if the rows are not plain. The number of rows is announced first.</summary>
    public double[][]? TryRead(int firstLine, Action<int>? announce = null)
    {
        int rows = CutIntoChunks(firstLine) ?? 0;

        // A row takes two bytes for each cell, which bounds the memory that a small file can ask for.
        if (rows == 0 || 2L * rows * width > stream.Length + 1)
        {
            return null;
        }

        announce?.Invoke(rows);
        double[]?[] byCell = new double[width][];
        double[][] columns = new double[wanted.Length][];
        for (int c = 0; c < columns.Length; c++)
        {
            columns[c] = GC.AllocateUninitializedArray<double>(rows);
            byCell[wanted[c]] = columns[c];
        }

        bool plain = true;
        Chunks.For(chunks.Count, threads: 0, chunk =>
        {
            int endRow = chunk + 1 < chunks.Count ? chunks[chunk + 1].FirstRow : rows;
            if (Volatile.Read(ref plain) && !TryParse(chunk, endRow, byCell))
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

                chunks.Add(new(start + skipped, length - skipped, rows));
                rows += text[skipped..length].Count((byte)'\n') + 1;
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

    private bool TryParse(int chunk, int endRow, double[]?[] columns)
    {
        (long start, int length, int firstRow) = chunks[chunk];
        byte[] buffer = ArrayPool<byte>.Shared.Rent(length + 1);
        try
        {
            // The line end that closes the chunk stops every scan.
            buffer[length] = (byte)'\n';
            int read = Read(start, buffer.AsSpan(0, length)).Length;
            return read == length && TryParse(buffer.AsSpan(0, length + 1), firstRow, endRow, columns);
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
    private bool TryParse(ReadOnlySpan<byte> text, int row, int endRow, double[]?[] columns)
    {
        char separator = delimiter;
        bool spaces = delimiter == ' ';
        int at = 0;
        for (; row < endRow && at < text.Length; row++)
        {
            for (int cell = 0; cell < columns.Length; cell++)
            {
                at = SkipBlanks(text, at, spaces);
                bool quoted = text[at] == '"';
                at = PlainNumber.Parse(text, quoted ? at + 1 : at, out double value);
                if (at < 0)
                {
                    return false;
                }

                if (quoted)
                {
                    if (text[at] != '"')
                    {
                        return false;
                    }

                    at++;
                }

                if (columns[cell] is { } column)
                {
                    column[row] = value;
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

    private sealed record Chunk(long Start, int Length, int FirstRow);
}
