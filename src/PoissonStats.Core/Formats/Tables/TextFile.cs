using System.Text;

namespace PoissonStats.Formats.Tables;

/// <summary>A line near the top of a text, with its number.</summary>
internal sealed record HeadLine(int Line, string Text);

/// <summary>A seekable stream of text, with its encoding.</summary>
internal sealed record TextFile(Stream Stream, Encoding Encoding, string Path)
{
    /// <summary>The number of lines at the top that are searched for a header.</summary>
    public const int HeadLines = 1000;

    /// <summary>Whether the encoding is a guess that the bytes cannot confirm.</summary>
    public bool IsCodePage => Encoding.IsSingleByte;

    public bool ExtendsAscii => IsCodePage || Encoding is UTF8Encoding;

    /// <summary>
    /// Runs <paramref name="read"/> on the text: Unicode where the bytes allow it, else Windows-1252.
    /// </summary>
    public static T Decode<T>(Stream stream, string path, Func<TextFile, T> read)
    {
        try
        {
            return read(new TextFile(stream, DetectUnicode(stream), path));
        }
        catch (DecoderFallbackException)
        {
            return read(new TextFile(stream, CodePagesEncodingProvider.Instance.GetEncoding(1252)!, path));
        }
    }

    public LineReader Open() => new(Stream, Encoding, Path);

    /// <summary>The first lines that are not blank.</summary>
    public List<HeadLine> Head()
    {
        var head = new List<HeadLine>();
        using LineReader lines = Open();
        int size = 0;
        while (lines.Number < HeadLines && size < LineReader.MaxLength && lines.Read(out var line))
        {
            size += line.Length;
            if (!line.IsWhiteSpace())
            {
                head.Add(new(lines.Number, line.ToString()));
            }
        }

        return head;
    }

    private static Encoding DetectUnicode(Stream stream)
    {
        Span<byte> first = stackalloc byte[4];
        stream.Position = 0;
        int read = stream.ReadAtLeast(first, first.Length, throwOnEndOfStream: false);
        return first[..read] switch
        {
            [0xFF, 0xFE, 0, 0] or [not 0, 0, 0, 0] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF] or [0, 0, 0, not 0] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode,
            [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
            _ => new UTF8Encoding(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true),
        };
    }
}
