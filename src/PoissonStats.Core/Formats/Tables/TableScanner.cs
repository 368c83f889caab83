using PoissonStats.Common;

namespace PoissonStats.Formats.Tables;

/// <summary>
/// Turns the rows under a header into columns of numbers, and refuses any row that it cannot be sure of.
/// </summary>
internal sealed class TableScanner
{
    private readonly ColumnMap map;
    private readonly string place;
    private readonly char delimiter;
    private readonly int leastWidth;
    private readonly int mostWidth;
    private bool seenTotal;

    /// <summary>Maps the header's columns. The delimiter of a worksheet is NUL.</summary>
    public TableScanner(TableHeader header, char delimiter, ImportOptions options, string place)
    {
        this.place = place;
        this.delimiter = delimiter;
        if (header.First is not { } first)
        {
            throw new CountDataException(
                "NoBins",
                $"{place}: there are no rows under the header on line {header.Line}."
            );
        }

        string[] names = header.Line > 0 ? header.Names : NamesByPosition(first, place);
        map = new ColumnMap(names, options, header.Line > 0 ? $"{place}, line {header.Line}" : place);
        FirstLine = first.Line;

        // A row may leave out notes at its end. If it lacks a number, its other cells may have moved.
        int upToLastNumber = Array.FindLastIndex(first.Cells, NumberText.IsNumber) + 1;
        leastWidth = delimiter == ' ' ? names.Length : Math.Min(names.Length, upToLastNumber);
        mostWidth = delimiter == '\0' ? int.MaxValue : names.Length;
    }

    public int FirstLine { get; }

    /// <summary>
    /// Reads at most <paramref name="capacity"/> rows. <paramref name="open"/> starts at <see cref="FirstLine"/> each
    /// time.
    /// </summary>
    public CountTable Collect(Func<TableRows> open, int capacity)
    {
        CountTable.RequireMemory(map, capacity, place);
        ColumnRole[] roles = map.Numbers;
        int[] columns = map.Positions(roles);
        (char mark, string? warning) = DetectMark(open, columns);
        double[][] values = [.. roles.Select(_ => GC.AllocateUninitializedArray<double>(capacity))];
        int[] lines = GC.AllocateUninitializedArray<int>(capacity);
        var labels = new DatasetLabels(map, capacity, place);
        bool mayHaveTotals = !columns.Contains(0) && !map.Has(ColumnRole.DatasetName);
        int count = 0;
        using TableRows rows = open();
        while (rows.Read())
        {
            if (rows.IsBlankFrom(0))
            {
                continue;
            }

            if (count == capacity)
            {
                throw new CountDataException(
                    "UnreadableFile",
                    $"{place}: the file grew while it was read. Import it once it is complete."
                );
            }

            RequireShape(rows);
            for (int i = 0; i < columns.Length; i++)
            {
                if (rows.Stored(columns[i]) is { } stored)
                {
                    values[i][count] = stored;
                }
                else if (!NumberText.TryParse(rows.Text(columns[i]), mark, out values[i][count]))
                {
                    throw NotANumber(rows, roles[i], mark);
                }
            }

            if (mayHaveTotals && IsTotals(rows, values[0], count))
            {
                throw new CountDataException(
                    "TotalsRow",
                    $"{place}, line {rows.Line}: this row holds totals, not a bin. Remove it."
                );
            }

            labels.Add(rows);
            lines[count] = rows.Line;
            count++;
        }

        Array.Resize(ref lines, count);
        values = Array.ConvertAll(values, column => column.Length == count ? column : column[..count]);
        var table = new CountTable(map, values, labels, lines);
        table.Warnings.Add(warning);
        return table;
    }

    /// <summary>Returns null unless the table is one of <see cref="PlainRows"/>, and has no fault.</summary>
    public CountTable? TryCollectPlain(TextFile file)
    {
        try
        {
            return file.ExtendsAscii && map.Labels is [] or [ColumnRole.Group] ? CollectPlain(file) : null;
        }
        catch (CountDataException)
        {
            // The careful reader may meet another fault first, or count fewer rows.
            return null;
        }
    }

    private static string[] NamesByPosition(HeadRow first, string place)
    {
        bool twoNeighbours = first.Filled == 2 && first.Cells[first.Width - 2].Length > 0;
        if (!twoNeighbours)
        {
            throw new CountDataException(
                "MissingHeader",
                $"{place}, line {first.Line}: without a header only two columns (counts, model) can be told apart, "
                    + $"and this row has {first.Filled}. Add a header such as Low,High,Counts,Model."
            );
        }

        return [.. Enumerable.Repeat("", first.Width - 2), "Counts", "Model"];
    }

    private CountTable? CollectPlain(TextFile file)
    {
        // Only between semicolons can a table that has nothing but points be in doubt.
        int[] columns = map.Positions(map.Numbers);
        (char mark, string? warning) =
            delimiter == ';' ? DetectMark(() => new DelimitedRows(file, delimiter, FirstLine), columns) : ('.', null);
        var plainRows = new PlainRows(file.Stream, delimiter, mark, mostWidth);
        int rows = plainRows.Find(FirstLine);
        if (rows == 0)
        {
            return null;
        }

        CountTable.RequireMemory(map, rows, place);
        var labels = new DatasetLabels(map, rows, place);
        PlainGroups? groups = map.Has(ColumnRole.Group)
            ? new(map[ColumnRole.Group], delimiter, file.Encoding, labels)
            : null;
        if (plainRows.TryRead(columns, groups) is not { } values)
        {
            return null;
        }

        groups?.AssignDatasets();
        int[] lines = new int[rows];
        for (int row = 0; row < rows; row++)
        {
            lines[row] = FirstLine + row;
        }

        return new CountTable(map, values, labels, lines) { Warnings = { warning } };
    }

    private (char Mark, string? Warning) DetectMark(Func<TableRows> open, int[] columns)
    {
        using TableRows rows = open();
        return DecimalMark.Detect(rows, columns, delimiter, place);
    }

    private void RequireShape(TableRows rows)
    {
        if (rows.Width < leastWidth || !rows.IsBlankFrom(mostWidth))
        {
            string hint =
                delimiter == ',' && rows.Width > mostWidth
                    ? "A comma inside a cell needs quotes around the cell."
                    : "Complete the row, or start it with # to leave it out.";
            throw new CountDataException(
                "RaggedRow",
                $"{place}, line {rows.Line}: the table has {Plural.Of(mostWidth, "column")}, "
                    + $"but this row has {rows.Width}. {hint}"
            );
        }
    }

    // A group may be called Total, so its first row must also be the sum of those above.
    private bool IsTotals(TableRows rows, double[] counts, int row)
    {
        bool named = TableRows.NamesTotals(rows.Text(0));
        if (!named || map[ColumnRole.Group] != 0)
        {
            return named;
        }

        if (seenTotal)
        {
            return false;
        }

        seenTotal = true;
        return row > 1 && counts[row] > 0 && Math.Abs(counts.Take(row).Sum() - counts[row]) <= 1e-9 * counts[row];
    }

    private CountDataException NotANumber(TableRows rows, ColumnRole role, char mark)
    {
        string text = rows.Text(map[role]).Trim().ToString();
        string cell = $"{place}, line {rows.Line}: {map.Name(role)}";
        return text switch
        {
            "" => new("EmptyCell", $"{cell} is empty. Fill it in, or remove the row."),
            _ when NumberText.IsNumber(text) => new(
                "AmbiguousNumber",
                $"{cell} is '{text}', but other numbers have '{mark}' as their decimal mark. Use one mark throughout."
            ),
            _ => new(
                "NotANumber",
                $"{cell} is '{NumberText.Excerpt(text)}', not a finite number. Correct it, or remove the row."
            ),
        };
    }
}
