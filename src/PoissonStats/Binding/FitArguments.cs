using System.Collections;

namespace PoissonStats.Binding;

/// <summary>Reads the hashtables that give a fit's starts, frozen values, limits and links.</summary>
internal static class FitArguments
{
    public static FitOptions ToOptions(
        IDictionary? start,
        IDictionary? freeze,
        IDictionary? limit,
        IDictionary? link
    ) =>
        new()
        {
            Start = Read(start, "Start", Number),
            Freeze = Read(freeze, "Freeze", Number),
            Limit = Read(limit, "Limit", Pair),
            Link = Read(link, "Link", (value, place) =>
                Numbers.Unwrap(value) as string
                ?? throw new ArgumentException($"{place} must be a string, such as '2*gaussian.Norm'.")
            ),
        };

    private static Dictionary<string, T> Read<T>(
        IDictionary? table,
        string parameter,
        Func<object?, string, T> convert
    ) =>
        table?.Keys.Cast<object>().ToDictionary(key => $"{key}", key => convert(table[key], $"-{parameter} '{key}'"))
        ?? [];

    private static double Number(object? value, string place) =>
        Numbers.TryToDouble(value, out double number)
            ? number
            : throw new ArgumentException(Numbers.Refusal(value, place).Message);

    private static (double, double) Pair(object? value, string place)
    {
        double End(object? end) =>
            Numbers.Unwrap(end) is double open && double.IsInfinity(open) ? open : Number(end, place);
        return
            Numbers.IsList(value)
            && ((IEnumerable)Numbers.Unwrap(value)!).Cast<object?>().Take(3).ToArray() is [var low, var high]
            ? (End(low), End(high))
            : throw new ArgumentException($"{place} must be two numbers, as in 0, 5.");
    }
}
