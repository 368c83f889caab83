namespace PoissonStats.Formats.Tables;

/// <summary>A row near the top of a table, cut into cells.</summary>
internal sealed record HeadRow(int Line, bool Commented, string[] Cells)
{
    /// <summary>The number of cells up to the last that is not empty.</summary>
    public int Width { get; } = Array.FindLastIndex(Cells, cell => cell.Length > 0) + 1;

    public int Numbers { get; } = Cells.Count(NumberText.IsNumber);

    public bool IsAllNumbers => !Commented && Numbers > 0 && Numbers == Cells.Count(cell => cell.Length > 0);
}

/// <summary>The column names of a table, and where its rows start.</summary>
/// <param name="Names">The name of each column.</param>
/// <param name="Line">The line of the names; 0 if the table has none.</param>
/// <param name="First">The first row of data, if there is one.</param>
/// <param name="Score">How much speaks for this reading of the table.</param>
internal sealed record TableHeader(string[] Names, int Line, HeadRow? First, int Score)
{
    // Each kind of evidence outweighs all below it. Known names count in between.
    private const int Named = 4000,
        NumbersFollow = 2000,
        KnownName = 4,
        SameWidth = 2,
        NotCommented = 1;

    public bool NamesCounts => Score >= Named;

    /// <summary>Whether it has two known names or more, and numbers under them in a row of its own width.</summary>
    public bool IsCertain => Score >= Named + NumbersFollow + (2 * KnownName) && First?.Width == Names.Length;

    /// <summary>Whether it has the higher score, or with the same score the earlier row of data.</summary>
    public bool Beats(TableHeader? other) =>
        other is null
        || Score > other.Score
        || (Score == other.Score && (First?.Line ?? int.MaxValue) < (other.First?.Line ?? int.MaxValue));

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
                if (best?.Score >= Named + NumbersFollow || (row.IsAllNumbers && (row.Numbers > 1 || best is not null)))
                {
                    return best ?? Unnamed([.. above, row]);
                }
            }

            above.Add(row);
            if (2 * row.Numbers < row.Width && ColumnMap.FindCounts(row.Cells, options) is >= 0 and int column)
            {
                candidates.Add(new(row, column));
            }
        }

        return candidates.Aggregate(best, (sofar, candidate) =>
            Better(sofar, Judge(candidate.Row, candidate.Counts, null))
        ) ?? Unnamed(above);
    }

    private static TableHeader? Better(TableHeader? earlier, TableHeader? later) =>
        later?.Score >= (earlier?.Score ?? 0) ? later : earlier;

    private static TableHeader? Judge(HeadRow header, int counts, HeadRow? first)
    {
        bool sameWidth =
            first is not null && (first.Width == header.Width || first.Cells.Length == header.Cells.Length);
        bool numbers = first is not null && counts < first.Width && NumberText.IsNumber(first.Cells[counts]);
        int known = Math.Min(header.Cells.Distinct().Count(ColumnMap.IsKnown), 100);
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
    private static bool IsUnits(HeadRow row, int counts) =>
        row.Numbers == 0
        && (
            row.Cells.All(cell =>
                cell.Length == 0 || cell.AsSpan().TrimStart(':').StartsWith("--") || cell[0] is '(' or '[' or '='
            )
            || (
                counts < row.Width
                && row.Cells[counts].Split('/')[0].ToUpperInvariant() is "COUNTS" or "COUNT" or "CTS" or "CT"
            )
        );

    // No row names the counts. Text as wide as the numbers under it is still a header, whose names the error will list.
    private static TableHeader? Unnamed(List<HeadRow> rows)
    {
        int start = rows.FindIndex(row =>
            !row.Commented && 2 * row.Numbers >= row.Cells.Count(cell => cell.Length > 0)
        );
        if (start < 0)
        {
            return null;
        }

        HeadRow first = rows[start];
        HeadRow? header = rows.Take(start)
            .LastOrDefault(row => row.Width == first.Width && (!row.Commented || row.Cells.Any(ColumnMap.IsKnown)));
        int score = Math.Min(first.Numbers, 1000);
        return header is null
            ? new TableHeader([], 0, first, score)
            : new TableHeader(header.Cells[..header.Width], header.Line, first, score);
    }

    /// <summary>A row that may be the header, with its column of counts.</summary>
    private sealed record Candidate(HeadRow Row, int Counts);
}
