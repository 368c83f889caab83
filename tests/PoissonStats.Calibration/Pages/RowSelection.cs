namespace PoissonStats.Calibration;

internal static class RowSelection
{
    // Under this many counts, the tests warn.
    private const double EnoughCounts = 30;

    public static IEnumerable<Row> Bright(this IEnumerable<Row> rows) =>
        rows.Where(row => row.Cell.ExpectedCounts >= EnoughCounts);

    public static IEnumerable<Row> Faint(this IEnumerable<Row> rows) =>
        rows.Where(row => row.Cell.ExpectedCounts < EnoughCounts);

    /// <summary>One rate of each row; by default that at 5%.</summary>
    public static RateSet Rates(this IEnumerable<Row> rows, Func<Row, Rate>? rate = null) =>
        new(
            from row in rows
            let share = rate?.Invoke(row) ?? row.Hits
            select Finding.Rate(row.Cell, row.Method, share.Hits, share.Trials)
        );
}
