using System.IO.Compression;

namespace PoissonStats.Formats;

/// <summary>
/// A gzip file followed by one more gzip member, which holds a mark. GZipStream ends in silence on a truncated file;
/// the mark comes out only if every member before it was whole.
/// </summary>
internal sealed class MarkedGzipSource(Stream file) : Stream
{
    private static readonly byte[] ZippedMark = Zip(Mark);

    private int markRead;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    private static ReadOnlySpan<byte> Mark => "end of the gzip members"u8;

    /// <summary>Cuts the mark from the end of the unzipped content.</summary>
    /// <exception cref="InvalidDataException">The mark is not there.</exception>
    public static void RemoveMark(Stream content)
    {
        Span<byte> end = stackalloc byte[Mark.Length];
        content.Position = Math.Max(0, content.Length - end.Length);
        int read = content.ReadAtLeast(end, end.Length, throwOnEndOfStream: false);
        if (!end[..read].SequenceEqual(Mark))
        {
            throw new InvalidDataException("The gzip data end early.");
        }

        content.SetLength(content.Length - end.Length);
    }

    public override int Read(byte[] buffer, int offset, int count)
    {
        int read = file.Read(buffer, offset, count);
        if (read == 0)
        {
            read = Math.Min(count, ZippedMark.Length - markRead);
            Array.Copy(ZippedMark, markRead, buffer, offset, read);
            markRead += read;
        }

        return read;
    }

    public override void Flush() => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    private static byte[] Zip(ReadOnlySpan<byte> bytes)
    {
        var zipped = new MemoryStream();
        using (var gzip = new GZipStream(zipped, CompressionMode.Compress))
        {
            gzip.Write(bytes);
        }

        return zipped.ToArray();
    }
}
