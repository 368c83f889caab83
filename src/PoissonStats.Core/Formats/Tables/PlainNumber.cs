using System.Globalization;
using System.Runtime.CompilerServices;
using csFastFloat;

namespace PoissonStats.Formats.Tables;

/// <summary>Numbers such as 12, -0.5 and 1.5e-03, with either decimal mark, from bytes.</summary>
internal static class PlainNumber
{
    private const int MostExactDigits = 15;
    private const NumberStyles Style = NumberStyles.Float;

    // The powers of ten that a double holds exactly.
    // csharpier-ignore
    private static ReadOnlySpan<double> Powers =>
    [
        1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11,
        1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
    ];

    /// <summary>Returns where the number ends, or −1 if there is no finite one. The text must go on after it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Parse(ReadOnlySpan<byte> text, int start, char mark, out double value)
    {
        long whole = 0;
        long exponent = 0;
        int first = text[start] == '-' ? start + 1 : start;
        int at = Digits(text, first, ref whole);
        int digits = at - first;
        int decimals = 0;
        if (text[at] == mark)
        {
            int end = Digits(text, at + 1, ref whole);
            decimals = end - at - 1;

            // "5." is a number, but "5," is not.
            digits = decimals > 0 || mark == '.' ? digits + decimals : 0;
            at = end;
        }

        if ((text[at] | 0x20) == 'e')
        {
            int from = text[at + 1] is (byte)'-' or (byte)'+' ? at + 2 : at + 1;
            at = Digits(text, from, ref exponent);
            exponent = text[from - 1] == '-' ? -exponent : exponent;
            digits = at - from is > 0 and < 5 ? digits : 0;
        }

        // With both factors exact, one division or product rounds correctly (Clinger 1990).
        exponent -= decimals;
        if (digits is > 0 and <= MostExactDigits && exponent is >= -22 and <= 22)
        {
            double size = exponent < 0 ? whole / Powers[(int)-exponent] : whole * Powers[(int)exponent];
            value = first > start ? -size : size;
            return at;
        }

        value = digits > 0 ? ParseLong(text[start..at], mark) : double.NaN;
        return double.IsFinite(value) ? at : -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Digits(ReadOnlySpan<byte> text, int at, ref long number)
    {
        uint digit = (uint)(text[at] - '0');
        while (digit <= 9)
        {
            number = (10 * number) + digit;
            at++;
            digit = (uint)(text[at] - '0');
        }

        return at;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static double ParseLong(ReadOnlySpan<byte> text, char mark)
    {
        if (mark != '.' && text.Length > NumberText.MaxLength)
        {
            return double.NaN;
        }

        bool parsed = FastDoubleParser.TryParseDouble(text, out int used, out double value, Style, (byte)mark);
        return parsed && used == text.Length ? value : double.NaN;
    }
}
