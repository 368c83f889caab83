using System.Globalization;
using csFastFloat;

namespace PoissonStats.Formats.Tables;

/// <summary>Numbers as people and programs write them, whatever the current culture.</summary>
internal static class NumberText
{
    public const int MaxLength = 128;

    private const int ExcerptLength = 40;

    public static bool IsNumber(string text) => TryParse(text, '.', out _) || TryParse(text, ',', out _);

    /// <summary>
    /// Parses a finite number with the given decimal mark. Thousands separators must part groups of three digits.
    /// </summary>
    public static bool TryParse(ReadOnlySpan<char> text, char mark, out double value)
    {
        if (mark == '.' && TryParseInvariant(text, out value))
        {
            return double.IsFinite(value);
        }

        return TryParseSpelled(text.Trim(), mark, out value) && double.IsFinite(value);
    }

    /// <summary>As double.TryParse in the invariant culture.</summary>
    /// <remarks>
    /// The first parser is several times faster and as exact, but stops in silence at a character that it does not
    /// know.
    /// </remarks>
    public static bool TryParseInvariant(ReadOnlySpan<char> text, out double value)
    {
        bool looksPlain = text is [>= '-' and <= '9', ..] and [.., >= '0' and <= '9'];
        if (looksPlain && FastDoubleParser.TryParseDouble(text, out int used, out value) && used == text.Length)
        {
            return true;
        }

        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value);
    }

    /// <summary>The start of a cell, fit to be shown in a message.</summary>
    public static string Excerpt(ReadOnlySpan<char> text)
    {
        char[] start = text[..Math.Min(text.Length, ExcerptLength)].ToArray();
        string shown = string.Concat(start.Select(c => char.IsControl(c) ? ' ' : c));
        return text.Length > ExcerptLength ? shown + "..." : shown;
    }

    private static bool TryParseSpelled(ReadOnlySpan<char> text, char mark, out double value)
    {
        value = 0;
        if (text.Length > MaxLength || text is [.., ','])
        {
            return false;
        }

        Span<char> plain = stackalloc char[MaxLength];
        int length = 0;
        int digits = 0;
        bool inWholePart = true;
        bool grouped = false;
        foreach (char c in text)
        {
            if (char.IsAsciiDigit(c))
            {
                digits++;
                plain[length] = c;
                length++;
            }
            else if (c != mark && IsThousandsSeparator(c))
            {
                if (!inWholePart || !IsGroup(plain[(length - digits)..length], isFirst: !grouped))
                {
                    return false;
                }

                grouped = true;
                digits = 0;
            }
            else
            {
                // Nobody parts thousands before an exponent: 1.200E+03 has a decimal point.
                if (grouped && (c != mark || (inWholePart && digits != 3)))
                {
                    return false;
                }

                bool isSign = length == 0 && c != mark;
                inWholePart &= isSign;
                plain[length] = ToInvariant(c);
                length++;
            }
        }

        if (inWholePart && grouped && digits != 3)
        {
            return false;
        }

        return double.TryParse(plain[..length], NumberStyles.Float, CultureInfo.InvariantCulture, out value);
    }

    private static bool IsThousandsSeparator(char c) =>
        c is '.' or ',' or ' ' or '\'' or '\u00A0' or '\u2009' or '\u202F' or '\u2019';

    private static bool IsGroup(ReadOnlySpan<char> digits, bool isFirst) =>
        isFirst ? digits is { Length: <= 3 } and [not '0', ..] : digits.Length == 3;

    private static char ToInvariant(char c) =>
        c switch
        {
            ',' => '.',
            'D' or 'd' => 'E',
            '\u2212' => '-',
            _ => c,
        };
}
