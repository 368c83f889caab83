namespace PoissonStats.Common;

/// <summary>Suggests the valid name that a mistyped one was meant to be.</summary>
internal static class Spelling
{
    private const int MostListed = 16;

    /// <summary>Asks after the nearest name, or lists them where none is near.</summary>
    public static string Advice(string typed, IEnumerable<string> names)
    {
        static string Last(string name) => name[(name.IndexOf('.') + 1)..];
        string[] all = [.. names];
        var (nearest, distance) = all.Select(name =>
                (name, Distance: Math.Min(Distance(typed, name), Distance(typed, Last(name))))
            )
            .MinBy(choice => choice.Distance);
        return distance <= Math.Max(1, (Last(typed).Length + 1) / 3)
            ? $"Did you mean '{nearest}'?"
            : $"The choices are "
                + $"{string.Join(", ", all.Take(MostListed))}{(all.Length > MostListed ? " and more" : "")}.";
    }

    // Levenshtein's distance, ignoring case. An abbreviation counts as one edit.
    private static int Distance(string a, string b)
    {
        int[] row = [.. Enumerable.Range(0, b.Length + 1)];
        for (int i = 0; i < a.Length; i++)
        {
            int diagonal = row[0]++;
            for (int j = 0; j < b.Length; j++)
            {
                int swap = diagonal + (char.ToUpperInvariant(a[i]) == char.ToUpperInvariant(b[j]) ? 0 : 1);
                diagonal = row[j + 1];
                row[j + 1] = Math.Min(swap, Math.Min(row[j], diagonal) + 1);
            }
        }

        return b.StartsWith(a, StringComparison.OrdinalIgnoreCase) ? Math.Min(1, row[^1]) : row[^1];
    }
}
