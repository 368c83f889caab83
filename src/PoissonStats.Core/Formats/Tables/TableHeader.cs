namespace PoissonStats.Formats.Tables;

/// <summary>The column names of a table, and where its rows start.</summary>
/// <param name="Names">The name of each column.</param>
/// <param name="Line">The line of the names; 0 if the table has none.</param>
/// <param name="First">The first row of data, if there is one.</param>
/// <param name="Score">How much speaks for this reading of the table.</param>
internal sealed record TableHeader(string[] Names, int Line, HeadRow? First, int Score)
{
    // Each kind of evidence outweighs all below it. Known names count in between.
    private const int Named = 4000;
    private const int NumbersFollow = 2000;
    private const int KnownName = 4;
    private const int SameWidth = 2;
    private const int NotCommented = 1;

    public bool NamesCounts => Score >= Named;

    /// <summary>Whether it has two known names or more, and numbers under them in a row of its own width.</summary>
    public bool IsCertain => Score >= Named + NumbersFollow + (2 * KnownName) && First?.Width == Names.Length;

    private int FirstLine => First?.Line ?? int.MaxValue;

    /// <summary>Whether it has the higher score, or with the same score the earlier row of data.</summary>
    public bool Beats(TableHeader? other) =>
        other is null || Score > other.Score || (Score == other.Score && FirstLine < other.FirstLine);

    /// <summary>
    /// Finds the header among titles and comments, or else the first row of numbers; null if there is neither.
    /// </summary>
    public static TableHeader? Find(IEnumerable<HeadRow> head, ImportOptions options)
    {
        var above = new List<HeadRow>();
        var candidates = new List<Candidate>();
        TableHeader? best = null;
        foreach (HeadRow row in head.Where(row => row.Width > 0))
        {
            if (!row.Commented)
            {
                foreach (var (header, counts) in candidates.Where(candidate => !IsUnits(row, candidate.Counts)))
                {
                    best = Better(best, Judge(header, counts, row));
                }

                candidates.RemoveAll(candidate => !IsUnits(row, candidate.Counts));
                bool settled = best?.Score >= Named + NumbersFollow;
                bool dataBegin = row.IsAllNumbers && (row.Numbers > 1 || best is not null);
                if (settled || dataBegin)
                {
                    return best ?? Unnamed([.. above, row]);
                }
            }

            above.Add(row);
            bool mostlyText = 2 * row.Numbers < row.Width;
            int column = mostlyText ? ColumnNames.FindCounts(row.Cells, options) : -1;
            if (column >= 0)
            {
                candidates.Add(new(row, column));
            }
        }

        foreach (var (header, counts) in candidates)
        {
            best = Better(best, Judge(header, counts, first: null));
        }

        return best ?? Unnamed(above);
    }

    private static TableHeader? Better(TableHeader? earlier, TableHeader? later) =>
        later?.Score >= (earlier?.Score ?? 0) ? later : earlier;

    private static TableHeader? Judge(HeadRow header, int counts, HeadRow? first)
    {
        bool sameWidth =
            first is not null && (first.Width == header.Width || first.Cells.Length == header.Cells.Length);
        bool numbers = first is not null && counts < first.Width && NumberText.IsNumber(first.Cells[counts]);
        int known = Math.Min(header.Cells.Distinct().Count(ColumnNames.IsKnown), 100);
        if (known < 2 && !sameWidth && (header.Commented || first?.Numbers == 0))
        {
            return null; // prose that happens to hold the word "data" or "counts"
        }

        int score =
            Named
            + (numbers && (sameWidth || known > 1) ? NumbersFollow : 0)
            + (KnownName * known)
            + (sameWidth ? SameWidth : 0)
            + (header.Commented ? 0 : NotCommented);
        return new TableHeader(header.Cells[..header.Width], header.Line, first, score);
    }

    /// <summary>Whether a row under the header holds units or a rule.</summary>
    private static bool IsUnits(HeadRow row, int counts)
    {
        if (row.Numbers > 0)
        {
            return false;
        }

        return row.Cells.All(IsUnitOrRule) || (counts < row.Width && IsUnitOfCounts(row.Cells[counts]));
    }

    private static bool IsUnitOrRule(string cell) =>
        cell is "" or ['(' or '[' or '=', ..] || cell.AsSpan().TrimStart(':').StartsWith("--");

    private static bool IsUnitOfCounts(string cell) =>
        cell.Split('/')[0].ToUpperInvariant() is "COUNTS" or "COUNT" or "CTS" or "CT";

    // No row names the counts. Text as wide as the numbers under it is still a header, whose names the error will list.
    private static TableHeader? Unnamed(List<HeadRow> rows)
    {
        int start = rows.FindIndex(row => !row.Commented && 2 * row.Numbers >= row.Filled);
        if (start < 0)
        {
            return null;
        }

        HeadRow first = rows[start];
        bool MayBeHeader(HeadRow row) =>
            row.Width == first.Width && (!row.Commented || row.Cells.Any(ColumnNames.IsKnown));
        HeadRow? header = rows.Take(start).LastOrDefault(MayBeHeader);
        int score = Math.Min(first.Numbers, 1000);
        return header is null
            ? new TableHeader([], 0, first, score)
            : new TableHeader(header.Cells[..header.Width], header.Line, first, score);
    }

    /// <summary>A row that may be the header, with its column of counts.</summary>
    private sealed record Candidate(HeadRow Row, int Counts);
}
