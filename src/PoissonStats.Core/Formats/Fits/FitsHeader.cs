using System.Globalization;
using PoissonStats.Common;
using static PoissonStats.Common.Text;

namespace PoissonStats.Formats.Fits;

/// <summary>
/// The keywords of one header (FITS standard 4.0, section 4). The first of a repeated keyword counts.
/// </summary>
internal sealed class FitsHeader
{
    public const int CardBytes = 80;

    private const int MaxStringLength = 8192;

    private readonly Dictionary<string, string> values = new(StringComparer.OrdinalIgnoreCase);

    public FitsHeader(string place, IReadOnlyList<string> cards)
    {
        Place = place;
        for (int i = 0; i < cards.Count; i++)
        {
            if (cards[i][8] != '=')
            {
                continue;
            }

            string key = cards[i][..8].TrimEnd();
            string value = Value(cards[i].AsSpan(9));
            while (i + 1 < cards.Count && Continues(value, cards[i + 1]))
            {
                i++;
                value = value[..^1] + Value(cards[i].AsSpan(9));
            }

            values.TryAdd(key, value.Trim());
        }
    }

    /// <summary>The file and extension, for messages.</summary>
    public string Place { get; }

    /// <summary>The value as written, or null if it is absent or blank.</summary>
    public string? Text(string key) => values.GetValueOrDefault(key) is { Length: > 0 } value ? value : null;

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

    private static bool Continues(string value, string nextCard) =>
        value.EndsWith('&')
        && value.Length < MaxStringLength
        && nextCard.StartsWith("CONTINUE ", StringComparison.Ordinal);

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
}
