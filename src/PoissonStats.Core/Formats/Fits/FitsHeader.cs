using System.Buffers;
using System.Globalization;
using System.Text;
using PoissonStats.Common;
using static PoissonStats.Common.Text;

namespace PoissonStats.Formats.Fits;

/// <summary>
/// The keywords of one header (FITS standard 4.0, section 4). The first of a repeated keyword counts.
/// </summary>
internal sealed class FitsHeader
{
    public const int CardBytes = 80;

    private const int KeyBytes = 8;
    private const int MaxStringLength = 8192;

    private readonly ReadOnlyMemory<byte> cards;

    // Each card's keyword as one number, or 0 if it has no value. Most are never asked for, and so never parsed.
    private readonly ulong[] keys;

    public FitsHeader(string place, ReadOnlyMemory<byte> cards)
    {
        Place = place;
        this.cards = cards;
        keys = new ulong[cards.Length / CardBytes];
        for (int i = 0; i < keys.Length; i++)
        {
            keys[i] = Card(i)[KeyBytes] == '=' ? Packed(Card(i)[..KeyBytes]) : 0;
        }
    }

    /// <summary>The file and extension, for messages.</summary>
    public string Place { get; }

    /// <summary>The value as written, or null if it is absent or blank.</summary>
    public string? Text(string key)
    {
        Span<byte> name = stackalloc byte[KeyBytes];
        name.Fill((byte)' ');
        bool fits = Ascii.FromUtf16(key, name, out _) == OperationStatus.Done;
        int card = fits ? keys.AsSpan().IndexOf(Packed(name)) : -1;
        if (card < 0)
        {
            return null;
        }

        string value = ValueOf(card);
        for (int next = card + 1; next < keys.Length && Continues(value, Card(next)); next++)
        {
            value = value[..^1] + ValueOf(next);
        }

        return value.Trim() is { Length: > 0 } text ? text : null;
    }

    public bool Is(string key, string value) => value.Equals(Text(key), StringComparison.OrdinalIgnoreCase);

    public double? Number(string key) =>
        Text(key) is { } text ? TryNumber(key) ?? throw Corrupt($"{key} is '{text}', which is not a number") : null;

    /// <summary>For a keyword that reading can do without: null also where it is not a number.</summary>
    public double? TryNumber(string key)
    {
        string? plain = Text(key)?.ToUpperInvariant().Replace('D', 'E');
        bool parsed = double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        return parsed && double.IsFinite(value) ? value : null;
    }

    /// <summary>A size or count, which must be there unless it has a default.</summary>
    public long Size(string key, long max, long? absent = null)
    {
        double value = Number(key) ?? absent ?? throw Corrupt($"the keyword {key} is missing");
        if (value < 0 || value > max || value != Math.Floor(value))
        {
            throw Corrupt($"{key} is {value}, not a whole number from 0 to {max}");
        }

        return (long)value;
    }

    public CountDataException Corrupt(InvariantText cause) =>
        new("CorruptFits", $"{Place}: {Invariant(cause)}. The file is corrupt; copy or make it again.");

    private static ulong Packed(ReadOnlySpan<byte> key)
    {
        Span<byte> upper = stackalloc byte[KeyBytes];
        Ascii.ToUpper(key, upper, out _);
        return BitConverter.ToUInt64(upper);
    }

    private static bool Continues(string value, ReadOnlySpan<byte> nextCard) =>
        value.EndsWith('&') && value.Length < MaxStringLength && nextCard.StartsWith("CONTINUE "u8);

    private static string Value(ReadOnlySpan<char> field)
    {
        field = field.TrimStart();
        if (field is not ['\'', ..])
        {
            int comment = field.IndexOf('/');
            return (comment < 0 ? field : field[..comment]).Trim().ToString();
        }

        // A doubled quote stands for one, and does not end the string.
        int end = 1;
        while (end < field.Length && (field[end] != '\'' || field[end..].StartsWith("''")))
        {
            end += field[end] == '\'' ? 2 : 1;
        }

        return field[1..end].TrimEnd().ToString().Replace("''", "'", StringComparison.Ordinal);
    }

    private ReadOnlySpan<byte> Card(int number) => cards.Span.Slice(number * CardBytes, CardBytes);

    private string ValueOf(int card)
    {
        Span<char> field = stackalloc char[CardBytes - KeyBytes - 1];
        Encoding.Latin1.GetChars(Card(card)[(KeyBytes + 1)..], field);
        return Value(field);
    }
}
