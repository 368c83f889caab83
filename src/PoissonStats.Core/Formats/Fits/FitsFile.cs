using System.Buffers;
using PoissonStats.Common;
using static PoissonStats.Common.Text;

namespace PoissonStats.Formats.Fits;

/// <summary>
/// The units of a FITS file. Only headers are read at first, and every declared size is checked against the file's
/// length.
/// </summary>
internal sealed class FitsFile
{
    public const int MaxUnits = 10_000;

    /// <summary>The most header cards in a whole file.</summary>
    public const int MaxCards = 500_000;

    private const int BlockBytes = 2880;

    private readonly long length;
    private readonly List<FitsUnit> units = [];
    private Stream stream;
    private int cardsRead;

    /// <summary>Reads the headers. The stream must be seekable, and stay open while data are read.</summary>
    public FitsFile(Stream stream, string path)
    {
        this.stream = stream;
        length = stream.Length;
        Path = path;
        if (!IsFits(stream))
        {
            throw new CountDataException("NotFits", $"{path}: this is not a FITS file, which would start with SIMPLE.");
        }

        long position = 0;
        while (position < length && !IsFiller(position))
        {
            FitsHeader header = ReadHeader(ref position);
            long bytes = DataBytes(header, Math.Max(0, length - position));
            units.Add(new FitsUnit(this, units.Count, header, position, bytes));
            position += WholeBlocks(bytes);
        }
    }

    public string Path { get; }

    public IReadOnlyList<FitsUnit> Units => units;

    public IEnumerable<FitsUnit> Tables => units.Where(unit => unit.IsTable);

    /// <summary>Whether the stream starts as FITS does. Leaves it at its start.</summary>
    public static bool IsFits(Stream stream)
    {
        Span<byte> start = stackalloc byte[9];
        stream.Position = 0;
        int read = stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        stream.Position = 0;
        return start[..read].SequenceEqual("SIMPLE  ="u8);
    }

    /// <summary>Reads on from another stream of the same content, so that the file need not stay open.</summary>
    public void Resume(Stream reopened) => stream = reopened;

    public void Read(long position, Span<byte> buffer)
    {
        try
        {
            stream.Position = position;
            stream.ReadExactly(buffer);
        }
        catch (IOException e)
        {
            throw new CountDataException("UnreadableFile", $"{Path}: the file cannot be read. {e.Message}", e);
        }
    }

    private static long WholeBlocks(long bytes) => (bytes + BlockBytes - 1) / BlockBytes * BlockBytes;

    // |BITPIX|/8 × GCOUNT × (PCOUNT + NAXIS1 × … × NAXISn), in doubles so that it cannot overflow.
    private long DataBytes(FitsHeader header, long available)
    {
        const long MaxExact = 1L << 53;
        double bits = header.Number("BITPIX") ?? 0;
        if (bits is not (8 or 16 or 32 or 64 or -32 or -64))
        {
            throw header.Corrupt($"BITPIX is {bits}, not one of 8, 16, 32, 64, -32 and -64");
        }

        long axes = header.Size("NAXIS", 999);
        double values = axes == 0 ? 0 : 1;
        for (int axis = 1; axis <= axes; axis++)
        {
            values = Math.Min(MaxExact, values * header.Size($"NAXIS{axis}", MaxExact));
        }

        long groups = header.Size("GCOUNT", MaxExact, 1);
        long parameters = header.Size("PCOUNT", MaxExact, 0);
        double bytes = Math.Abs(bits) / 8 * groups * (parameters + values);
        if (bytes > available)
        {
            throw Truncated(
                $"declares {Plural.Of(bytes, "byte")} of data, but only {Plural.Of(available, "follows", "follow")}"
            );
        }

        return (long)bytes;
    }

    // Some writers leave zeros or blanks after the last unit. With more after them, they are a header that was lost.
    private bool IsFiller(long position)
    {
        Span<byte> buffer = stackalloc byte[BlockBytes];
        for (; position < length; position += BlockBytes)
        {
            Span<byte> block = buffer[..(int)Math.Min(BlockBytes, length - position)];
            Read(position, block);
            if (block.ContainsAnyExcept("\0 \r\n"u8))
            {
                return false;
            }
        }

        return true;
    }

    private FitsHeader ReadHeader(ref long position)
    {
        var cards = new ArrayBufferWriter<byte>(BlockBytes);
        long start = position;
        bool hasEnded = false;
        while (!hasEnded)
        {
            Span<byte> block = cards.GetSpan(BlockBytes)[..(int)Math.Min(BlockBytes, length - position)];
            Read(position, block);
            for (int at = 0; at < BlockBytes && !hasEnded; at += FitsHeader.CardBytes)
            {
                CheckCard(position, block[at..], startsExtension: position == start && units.Count > 0);
                hasEnded = block[at..].StartsWith("END     "u8);
                position += FitsHeader.CardBytes;
                cards.Advance(FitsHeader.CardBytes);
            }
        }

        position = WholeBlocks(position);
        string place = units.Count == 0 ? Path : $"{Path}, extension {units.Count}";
        return new FitsHeader(place, cards.WrittenMemory);
    }

    private void CheckCard(long position, ReadOnlySpan<byte> card, bool startsExtension)
    {
        cardsRead++;
        if (cardsRead > MaxCards || units.Count == MaxUnits)
        {
            throw new CountDataException(
                "TooLarge",
                $"{Path}: the headers pass the limit of {MaxCards} cards and {MaxUnits} extensions. "
                    + $"The file is probably corrupt."
            );
        }

        if (card.Length < FitsHeader.CardBytes)
        {
            throw Truncated($"has a header with no END");
        }

        bool printableKeyword = !card[..8].ContainsAnyExceptInRange((byte)' ', (byte)'~');
        if (!printableKeyword || (startsExtension && !card.StartsWith("XTENSION="u8)))
        {
            throw new CountDataException(
                "CorruptFits",
                $"{Path}: there is no header card at byte {position}, where one must be. "
                    + $"The file is corrupt; copy or make it again."
            );
        }
    }

    private CountDataException Truncated(InvariantText cause)
    {
        string unit = units.Count == 0 ? "the primary unit" : $"extension {units.Count}";
        return new CountDataException(
            "TruncatedFits",
            $"{Path}: {unit} {Invariant(cause)}. The file is truncated or corrupt; copy or download it again."
        );
    }
}
