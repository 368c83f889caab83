using System.Globalization;

namespace PoissonStats.Formats.Tables;

/// <summary>Numbers as people and programs write them, whatever the current culture.</summary>
internal static class NumberText
{
    private const int MaxLength = 128;

    public static bool IsNumber(string text) => TryParse(text, '.', out _) || TryParse(text, ',', out _);

    /// <summary>
    /// Parses a finite number with the given decimal mark. Thousands separators must part groups of three digits.
    /// </summary>
    public static bool TryParse(ReadOnlySpan<char> text, char mark, out double value) =>
        ((mark == '.' && TryParseInvariant(text, out value)) || TryParseSpelled(text.Trim(), mark, out value))
        && double.IsFinite(value);

    /// <summary>As double.TryParse in the invariant culture.</summary>
    /// <remarks>
    /// The first parser is several times faster and as exact, but stops in silence at a character that it does not
    /// know.
    /// </remarks>
    public static bool TryParseInvariant(ReadOnlySpan<char> text, out double value) =>
        (
            text is [>= '-' and <= '9', ..] and [.., >= '0' and <= '9']
            && csFastFloat.FastDoubleParser.TryParseDouble(text, out int used, out value)
            && used == text.Length
        ) || double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value);

    /// <summary>The start of a cell, fit to be shown in a message.</summary>
    public static string Excerpt(ReadOnlySpan<char> text) =>
        string.Concat(text[..Math.Min(text.Length, 40)].ToArray().Select(c => char.IsControl(c) ? ' ' : c))
        + (text.Length > 40 ? "..." : "");

    private static bool TryParseSpelled(ReadOnlySpan<char> text, char mark, out double value)
    {
        value = 0;
        if (text.Length > MaxLength || text is [.., ','])
        {
            return false;
        }

        Span<char> plain = stackalloc char[MaxLength];
        int length = 0,
            digits = 0;
        bool whole = true,
            grouped = false;
        foreach (char c in text)
        {
            if (char.IsAsciiDigit(c))
            {
                digits++;
                plain[length++] = c;
            }
            else if (c != mark && c is '.' or ',' or ' ' or '\'' or '\u00A0' or '\u2009' or '\u202F' or '\u2019')
            {
                if (!whole || (grouped ? digits != 3 : digits is 0 or > 3 || plain[length - digits] == '0'))
                {
                    return false;
                }

                (grouped, digits) = (true, 0);
            }
            else
            {
                if (whole && grouped && digits != 3)
                {
                    return false;
                }

                whole &= length == 0 && c != mark;
                plain[length++] = c switch
                {
                    ',' => '.',
                    'D' or 'd' => 'E',
                    '\u2212' => '-',
                    _ => c,
                };
            }
        }

        return !(whole && grouped && digits != 3)
            && double.TryParse(plain[..length], NumberStyles.Float, CultureInfo.InvariantCulture, out value);
    }
}
