using System.Collections;
using System.Globalization;
using System.Management.Automation;
using System.Numerics;
using PoissonStats.Formats.Tables;
using PoissonStats.Numerics;

namespace PoissonStats.Binding;

/// <summary>Strict conversion. PowerShell's own turns $null and '' into 0, '1,5' into 15, and 2.7 into the integer 3.</summary>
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
        if (
            Unwrap(value) is long exact
            || (Unwrap(value) is string text && long.TryParse(text, CultureInfo.InvariantCulture, out exact))
        )
        {
            return exact;
        }

        double number = ToDouble(value, place);
        return number == Math.Floor(number) && Math.Abs(number) < 9e15
            ? (long)number
            : throw new CountDataException("NotWhole", $"{place} is {number}, but must be a whole number.");
    }

    public static double[] ToArray(object? value, string place)
    {
        switch (Unwrap(value))
        {
            case double[] ready when Spans.IndexOfNonFinite(ready) < 0:
                return ready;
            case int[] whole:
                return Array.ConvertAll(whole, number => (double)number);
            case IEnumerable items when IsList(items):
                var numbers = new List<double>((items as ICollection)?.Count ?? 0);
                foreach (object? item in items)
                {
                    numbers.Add(
                        TryToDouble(item, out double number)
                            ? number
                            : throw Refusal(item, $"{place} {numbers.Count + 1}")
                    );
                }

                return [.. numbers];
            default:
                return [ToDouble(value, place)];
        }
    }

    public static CountDataException Refusal(object? value, string place) =>
        Unwrap(value) switch
        {
            var empty when empty is null || (empty is string text && string.IsNullOrWhiteSpace(text)) => new(
                "EmptyCell",
                $"{place} is empty. Give a number; an empty value is never read as 0."
            ),
            string text when text.Contains(',') => new(
                "NotANumber",
                $"{place} is '{text}', and a comma in a number is ambiguous. Write a decimal point and no separators, or read the file with Import-CountData."
            ),
            var other => new("NotANumber", $"{place} is '{other}', which is not a finite number."),
        };
}
