using System.Collections;
using System.Globalization;
using System.Management.Automation;
using System.Numerics;
using PoissonStats.Formats.Tables;
using PoissonStats.Numerics;

namespace PoissonStats.Binding;

/// <summary>
/// Strict conversion. PowerShell's own turns $null and '' into 0, '1,5' into 15, and 2.7 into the integer 3.
/// </summary>
internal static class Numbers
{
    public static object? Unwrap(object? value) => value is PSObject wrapped ? wrapped.BaseObject : value;

    public static bool IsList(object? value) => Unwrap(value) is IEnumerable and not (string or IDictionary);

    /// <summary>The items of a value that <see cref="IsList"/> accepts.</summary>
    public static IEnumerable<object?> Items(object? list) => ((IEnumerable)Unwrap(list)!).Cast<object?>();

    public static bool TryToDouble(object? value, out double number)
    {
        number = Unwrap(value) switch
        {
            double exact => exact,
            int whole => whole,
            string text => NumberText.TryParseInvariant(text, out double parsed) ? parsed : double.NaN,
            BigInteger big => (double)big,
            IConvertible other and (float or long or decimal or short or byte or sbyte or ushort or uint or ulong) =>
                other.ToDouble(CultureInfo.InvariantCulture),
            _ => double.NaN,
        };
        return double.IsFinite(number);
    }

    public static double ToDouble(object? value, string place) =>
        TryToDouble(value, out double number) ? number : throw Refusal(value, place);

    public static long ToWhole(object? value, string place)
    {
        // A long beyond 2⁵³ would lose digits in a double.
        switch (Unwrap(value))
        {
            case long exact:
                return exact;
            case string text when long.TryParse(text, CultureInfo.InvariantCulture, out long parsed):
                return parsed;
        }

        double number = ToDouble(value, place);
        if (number != Math.Floor(number) || Math.Abs(number) >= 9e15)
        {
            throw new CountDataException("NotWhole", $"{place} is {number}, but must be a whole number.");
        }

        return (long)number;
    }

    public static double[] ToArray(object? value, string place) =>
        Unwrap(value) switch
        {
            double[] ready when Spans.IndexOfNonFinite(ready) < 0 => ready,
            int[] whole => Array.ConvertAll(whole, number => (double)number),
            IEnumerable items when IsList(items) => ConvertEach(items, place),
            _ => [ToDouble(value, place)],
        };

    public static bool IsBlank(object? value) =>
        value is null || (value is string text && string.IsNullOrWhiteSpace(text));

    public static CountDataException Refusal(object? value, string place)
    {
        object? given = Unwrap(value);
        if (IsBlank(given))
        {
            return new("EmptyCell", $"{place} is empty. Give a number; an empty value is never read as 0.");
        }

        if (given is string text && text.Contains(','))
        {
            return new(
                "NotANumber",
                $"{place} is '{text}', and a comma in a number is ambiguous. Write a decimal point and no separators, "
                    + $"or read the file with Import-CountData."
            );
        }

        return new("NotANumber", $"{place} is '{given}', which is not a finite number.");
    }

    private static double[] ConvertEach(IEnumerable items, string place)
    {
        var numbers = new List<double>((items as ICollection)?.Count ?? 0);
        foreach (object? item in items)
        {
            if (!TryToDouble(item, out double number))
            {
                throw Refusal(item, $"{place} {numbers.Count + 1}");
            }

            numbers.Add(number);
        }

        return [.. numbers];
    }
}
