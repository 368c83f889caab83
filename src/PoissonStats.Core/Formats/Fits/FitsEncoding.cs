using System.Runtime.InteropServices;
using static System.Buffers.Binary.BinaryPrimitives;

namespace PoissonStats.Formats.Fits;

/// <summary>
/// How numbers are stored: the TFORM letter, value = Zero + Scale × stored, and the integer that means undefined.
/// </summary>
internal readonly record struct FitsEncoding(char Type, double Scale, double Zero, double? Undefined)
{
    private const int ChunkBytes = 4096;

    public bool IsNumeric => Type is 'L' or 'B' or 'I' or 'J' or 'K' or 'E' or 'D';

    /// <summary>The bytes of one element; 0 for bits and for a letter that FITS does not have.</summary>
    public int Bytes => BytesOf(Type);

    public static int BytesOf(char type) =>
        type switch
        {
            'L' or 'B' or 'A' => 1,
            'I' => 2,
            'J' or 'E' => 4,
            'K' or 'D' or 'C' or 'P' => 8,
            'M' or 'Q' => 16,
            _ => 0,
        };

    /// <summary>Whether the stored numbers are the values, in single precision.</summary>
    public bool IsPlainSingle => Type == 'E' && Scale == 1 && Zero == 0;

    public static void ReadPlain(FitsUnit unit, long offset, Span<float> values)
    {
        unit.Read(offset, MemoryMarshal.AsBytes(values));
        if (BitConverter.IsLittleEndian)
        {
            Span<int> words = MemoryMarshal.Cast<float, int>(values);
            ReverseEndianness(words, words);
        }
    }

    /// <summary>
    /// Reads values from an offset in the unit's data: neighbours, or else so many bytes apart. Undefined values become
    /// NaN.
    /// </summary>
    public void Read(FitsUnit unit, long offset, Span<double> values, int? spacing = null)
    {
        int size = Bytes;
        int stride = spacing ?? size;
        int perChunk = 1 + ((ChunkBytes - size) / stride);
        Span<byte> chunk = stackalloc byte[(int)Math.Min(ChunkBytes, (long)values.Length * stride)];
        while (!values.IsEmpty)
        {
            int count = Math.Min(values.Length, perChunk);
            int bytes = ((count - 1) * stride) + size;
            unit.Read(offset, chunk[..bytes]);
            for (int i = 0; i < count; i++)
            {
                values[i] = Decode(chunk[(i * stride)..]);
            }

            offset += (long)count * stride;
            values = values[count..];
        }
    }

    private double Decode(ReadOnlySpan<byte> bytes) =>
        Type switch
        {
            'E' => Zero + (Scale * ReadSingleBigEndian(bytes)),
            'D' => Zero + (Scale * ReadDoubleBigEndian(bytes)),
            'L' => bytes[0] is (byte)'T' or 1 ? 1 : 0,
            'B' => Scaled(bytes[0]),
            'I' => Scaled(ReadInt16BigEndian(bytes)),
            'J' => Scaled(ReadInt32BigEndian(bytes)),

            // Unsigned 64-bit integers: adding 2⁶³ in doubles would round small values away.
            _ when Zero == -(double)long.MinValue && Scale == 1 => ReadUInt64BigEndian(bytes) ^ (1UL << 63),
            _ => Scaled(ReadInt64BigEndian(bytes)),
        };

    private double Scaled(long stored) => stored == Undefined ? double.NaN : Zero + (Scale * stored);
}
