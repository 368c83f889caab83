using System.Buffers;
using System.Text;

namespace PoissonStats.Formats.Tables;

/// <summary>Reads a text from its start, line by line, with any line end and in bounded memory.</summary>
internal sealed class LineReader : IDisposable
{
    public const int MaxLength = 1 << 18;

    private const int MaxLines = 2 * CountTable.MaxRows;
    private const int ChunkBytes = 1 << 15;

    private readonly Stream stream;
    private readonly Decoder decoder;
    private byte[] bytes = ArrayPool<byte>.Shared.Rent(ChunkBytes);
    private char[] buffer = ArrayPool<char>.Shared.Rent(MaxLength + (2 * ChunkBytes));
    private int start;
    private int end;
    private bool ended;

    public LineReader(Stream stream, Encoding encoding, string path)
    {
        stream.Position = 0;
        this.stream = stream;
        decoder = encoding.GetDecoder();
        Path = path;
    }

    public string Path { get; }

    /// <summary>The number of the line last read, from 1.</summary>
    public int Number { get; private set; }

    /// <summary>Gives the next line, which is valid until the next call.</summary>
    public bool Read(out ReadOnlySpan<char> line)
    {
        int length = FindLineEnd();
        while (NeedsMoreText(length))
        {
            Fill();
            length = FindLineEnd();
        }

        bool hasLineEnd = length >= 0;
        line = buffer.AsSpan(start, hasLineEnd ? length : end - start);
        if (start == end)
        {
            return false;
        }

        start += line.Length;
        Number++;
        bool binary = hasLineEnd && buffer[start] == '\0';
        if (Number > MaxLines || line.Length >= MaxLength - 1 || binary)
        {
            throw Refusal(line.Length);
        }

        if (hasLineEnd)
        {
            bool crlf = buffer[start] == '\r' && start + 1 < end && buffer[start + 1] == '\n';
            start += crlf ? 2 : 1;
        }

        // Byte-order marks also turn up where files were joined; DOS ends a file with Ctrl+Z.
        if (line is ['\uFEFF', ..] or [.., '\u001A'])
        {
            line = line.TrimStart('\uFEFF').TrimEnd('\u001A');
        }

        return true;
    }

    public void Dispose()
    {
        ArrayPool<byte>.Shared.Return(bytes);
        ArrayPool<char>.Shared.Return(buffer);
        bytes = [];
        buffer = [];
    }

    private int FindLineEnd() => buffer.AsSpan(start, end - start).IndexOfAny('\r', '\n', '\0');

    // A line end that is the last character so far may be the first half of CR LF.
    private bool NeedsMoreText(int length) =>
        (length < 0 || start + length + 1 == end) && !ended && end - start < MaxLength;

    private CountDataException Refusal(int length)
    {
        if (Number > MaxLines)
        {
            return CountTable.TooManyRows(Path);
        }

        if (length >= MaxLength - 1)
        {
            return new CountDataException(
                "LineTooLong",
                $"{Path}, line {Number}: the line reaches the limit of {MaxLength} characters. "
                    + $"A table has one bin on each line."
            );
        }

        return new CountDataException(
            "UnknownFormat",
            $"{Path}, line {Number}: this is binary data or damaged text. Give a table, a workbook, "
                + $"a QDP file or a FITS file."
        );
    }

    private void Fill()
    {
        Array.Copy(buffer, start, buffer, 0, end - start);
        end -= start;
        start = 0;
        int read = stream.Read(bytes, 0, ChunkBytes);
        ended = read == 0;
        end += decoder.GetChars(bytes.AsSpan(0, read), buffer.AsSpan(end), flush: ended);
    }
}
