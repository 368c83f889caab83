namespace PoissonStats.Formats.Tables;

/// <summary>What the rows of one dataset have in common.</summary>
internal sealed record DatasetLabel(
    string? Group = null,
    string? Name = null,
    string? Number = null,
    string? Unit = null,
    double? Exposure = null
);

/// <summary>Assigns rows to datasets, in order of appearance.</summary>
internal sealed class DatasetLabels(ColumnMap map, int capacity, string place)
{
    public const int MaxDatasets = 100_000;

    private readonly int[] columns = map.Positions(map.Labels);
    private readonly Dictionary<DatasetLabel, int> known = [];
    private string[]? previous;
    private int count;

    public List<DatasetLabel> Datasets { get; } = [];

    /// <summary>The dataset of each row; empty if no column tells datasets apart.</summary>
    public int[] DatasetOfRow { get; } = new int[map.Labels.Length > 0 ? capacity : 0];

    // Only exported files have DatasetName, and their text is exact.
    private bool IsExported => map.Has(ColumnRole.DatasetName);

    public void Add(TableRows rows)
    {
        if (columns.Length == 0)
        {
            return;
        }

        if (Repeats(rows))
        {
            DatasetOfRow[count] = DatasetOfRow[count - 1];
            count++;
            return;
        }

        previous ??= new string[columns.Length];
        for (int i = 0; i < columns.Length; i++)
        {
            previous[i] = rows.Text(columns[i]).ToString();
        }

        Add(Parse(rows));
    }

    public void Add(DatasetLabel label)
    {
        DatasetOfRow[count] = DatasetOf(label);
        count++;
    }

    /// <summary>The position of a dataset, which comes last if it is new.</summary>
    public int DatasetOf(DatasetLabel label)
    {
        if (known.TryAdd(label, known.Count))
        {
            if (known.Count > MaxDatasets)
            {
                throw TooMany(place);
            }

            Datasets.Add(label);
        }

        return known[label];
    }

    /// <summary>The name that the text of a cell stands for; null if it is empty.</summary>
    public string? Meaning(string written)
    {
        string text = IsExported ? written : Tidy(written);
        return text.Length > 0 ? SpreadsheetText.Unescape(text) : null;
    }

    /// <summary>Removes the differences between names that nobody can see.</summary>
    public static string Tidy(string name) =>
        name.Replace('\u00A0', ' ').Replace("\u200B", "", StringComparison.Ordinal).Trim();

    public static CountDataException TooMany(string place) =>
        new("TooManyDatasets", $"{place}: there are more than {MaxDatasets} groups or blocks. Split the file.");

    private bool Repeats(TableRows rows)
    {
        if (previous is null)
        {
            return false;
        }

        for (int i = 0; i < columns.Length; i++)
        {
            if (!rows.Text(columns[i]).SequenceEqual(previous[i]))
            {
                return false;
            }
        }

        return true;
    }

    private DatasetLabel Parse(TableRows rows)
    {
        string? group = Cell(rows, ColumnRole.Group);
        if (group is null && map.Has(ColumnRole.Group) && !IsExported)
        {
            throw new CountDataException(
                "EmptyCell",
                $"{place}, line {rows.Line}: {map.Name(ColumnRole.Group)} is empty. Name the group on every row."
            );
        }

        return new DatasetLabel(
            group,
            Cell(rows, ColumnRole.DatasetName),
            Cell(rows, ColumnRole.DatasetNumber),
            Cell(rows, ColumnRole.DatasetUnit),
            Exposure(rows)
        );
    }

    private string? Cell(TableRows rows, ColumnRole role) =>
        map.Has(role) ? Meaning(rows.Text(map[role]).ToString()) : null;

    private double? Exposure(TableRows rows)
    {
        if (Cell(rows, ColumnRole.DatasetExposure) is not { } text)
        {
            return null;
        }

        if (NumberText.TryParse(text, '.', out double seconds) || NumberText.TryParse(text, ',', out seconds))
        {
            return seconds;
        }

        throw new CountDataException(
            "NotANumber",
            $"{place}, line {rows.Line}: DatasetExposure is not a number. Correct it, or leave it empty."
        );
    }
}
