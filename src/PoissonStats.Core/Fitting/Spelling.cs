namespace PoissonStats;

/// <summary>Suggests the valid name that a mistyped one was meant to be.</summary>
internal static class Spelling
{
    public static string Nearest(string typed, IEnumerable<string> names) =>
        names.MinBy(name => Math.Min(Distance(typed, name), Distance(typed, name[(name.IndexOf('.') + 1)..])))!;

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
