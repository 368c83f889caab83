using System.Text;

namespace PoissonStats;

/// <summary>Reads a text from its start, line by line, with any line end and in bounded memory.</summary>
internal sealed class LineReader : IDisposable
{
    public const int MaxLength = 1 << 18;

    private readonly StreamReader reader;
    private char[] buffer = new char[1 << 13];
    private int start, end;
    private bool ended;

    public LineReader(Stream stream, Encoding encoding, string path)
    {
        stream.Position = 0;
        reader = new StreamReader(stream, encoding, detectEncodingFromByteOrderMarks: false, 1 << 14, leaveOpen: true);
        Path = path;
    }

    public string Path { get; }

    /// <summary>The number of the line last read, from 1.</summary>
    public int Number { get; private set; }

    /// <summary>Gives the next line, which is valid until the next call.</summary>
    public bool Read(out ReadOnlySpan<char> line)
    {
        int length;
        while (((length = buffer.AsSpan(start, end - start).IndexOfAny('\r', '\n')) < 0 || start + length + 1 == end) && !ended)
        {
            Fill();
        }

        line = buffer.AsSpan(start, length < 0 ? end - start : length);
        if (start == end)
        {
            return false;
        }

        start += line.Length;
        start += length < 0 ? 0 : buffer.AsSpan(start, end - start).StartsWith("\r\n") ? 2 : 1;
        if (++Number > 2 * CountTable.MaxRows)
        {
            throw CountTable.TooManyRows(Path);
        }

        if (line.Contains('\0'))
        {
            throw new CountDataException("UnknownFormat", $"{Path}, line {Number}: this is binary data or damaged text. Give a table, a workbook, a QDP file or a FITS file.");
        }

        // Byte-order marks also turn up where files were joined; DOS ends a file with Ctrl+Z.
        line = line.TrimStart('\uFEFF').TrimEnd('\u001A');
        return true;
    }

    public void Dispose() => reader.Dispose();

    private void Fill()
    {
        Array.Copy(buffer, start, buffer, 0, end - start);
        (start, end) = (0, end - start);
        if (end == MaxLength)
        {
            throw new CountDataException("LineTooLong", $"{Path}, line {Number + 1}: the line is longer than {MaxLength} characters. A table has one bin on each line.");
        }

        if (end == buffer.Length)
        {
            Array.Resize(ref buffer, 2 * end);
        }

        int read = reader.Read(buffer, end, buffer.Length - end);
        end += read;
        ended = read == 0;
    }
}
