namespace PoissonStats.Calibration;

internal static class MarkdownTable
{
    /// <param name="head">The line of titles, and the line of alignments.</param>
    public static string Of(string head, IEnumerable<string[]> rows) =>
        string.Join('\n', rows.Select(cells => $"| {string.Join(" | ", cells)} |").Prepend(head));
}
