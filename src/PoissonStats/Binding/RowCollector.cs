using System.Management.Automation;
using PoissonStats.Formats.Tables;

namespace PoissonStats.Binding;

/// <summary>
/// Gathers piped rows, one bin each, into datasets as the file reader does: by Group and the Dataset columns of
/// Export-CountData.
/// </summary>
internal sealed class RowCollector
{
    private const int Group = 0;
    private const int Name = 1;
    private const int Number = 2;
    private const int Unit = 3;
    private const int Exposure = 4;

    private static readonly string[] Labels =
    [
        "Group",
        "DatasetName",
        "DatasetNumber",
        "DatasetUnit",
        "DatasetExposure",
    ];

    private readonly Dictionary<DatasetLabel, Dataset> byLabel = [];
    private readonly List<Dataset> inOrder = [];
    private readonly string?[] previous = new string?[Labels.Length];
    private Dataset? current;
    private CountDataException? fault;
    private int rows;
    private int firstWithoutGroup;

    /// <summary>The datasets in order of appearance. A row that cannot be assigned spoils them all.</summary>
    public IEnumerable<Func<CountData>> Datasets
    {
        get
        {
            if (firstWithoutGroup > 0 && byLabel.Keys.Any(label => label.Group is not null))
            {
                fault ??= new CountDataException(
                    "EmptyCell",
                    $"Piped row {firstWithoutGroup}: Group is empty. Name the group on every row."
                );
            }

            if (fault is not null)
            {
                return [() => throw fault];
            }

            return inOrder.Select(dataset => (Func<CountData>)dataset.Build);
        }
    }

    // Only exported rows have DatasetName, and their text is exact.
    private bool IsExported => previous[Name] is not null;

    public void Add(PSObject row, object? counts)
    {
        rows++;
        if (current is null || !Repeats(row))
        {
            DatasetLabel label = ReadLabel(row);
            if (!byLabel.TryGetValue(label, out current))
            {
                current = new Dataset(label, row);
                byLabel[label] = current;
                inOrder.Add(current);
            }
        }

        current.Add(row, counts, rows);
    }

    // Looking for an absent property would add a third to a row's cost, so a dataset's first row stands for a header.
    // An export tells its datasets apart by group, name and number alone.
    private bool Repeats(PSObject row) =>
        Rows.Text(row, Labels[Group]) == previous[Group]
        && (previous[Name] is null || Rows.Text(row, Labels[Name]) == previous[Name])
        && (previous[Number] is null || Rows.Text(row, Labels[Number]) == previous[Number]);

    private DatasetLabel ReadLabel(PSObject row)
    {
        for (int c = 0; c < Labels.Length; c++)
        {
            previous[c] = Rows.Text(row, Labels[c]);
        }

        if (firstWithoutGroup == 0 && HasEmptyGroup(row))
        {
            firstWithoutGroup = rows;
        }

        return new DatasetLabel(Cell(Group), Cell(Name), Cell(Number), Cell(Unit), ReadExposure());
    }

    private bool HasEmptyGroup(PSObject row) =>
        !IsExported && Cell(Group) is null && Rows.TryGet(row, Labels[Group], out _);

    private string? Cell(int label)
    {
        if (previous[label] is not { } raw)
        {
            return null;
        }

        string? text = IsExported ? raw : DatasetLabels.Tidy(raw);
        return string.IsNullOrEmpty(text) ? null : SpreadsheetText.Unescape(text);
    }

    private double? ReadExposure()
    {
        if (Cell(Exposure) is not { } exposure)
        {
            return null;
        }

        if (!Numbers.TryToDouble(exposure, out double seconds))
        {
            fault ??= Numbers.Refusal(exposure, $"Piped row {rows}: {Labels[Exposure]}");
        }

        return seconds;
    }

    private sealed class Dataset(DatasetLabel label, PSObject firstRow)
    {
        private readonly List<double>?[] columns =
        [
            .. PipedColumns.Names.Select(name => Rows.TryGet(firstRow, name, out _) ? new List<double>() : null),
        ];
        private CountDataException? fault;

        public void Add(PSObject row, object? counts, int number)
        {
            for (int c = 0; c < columns.Length && fault is null; c++)
            {
                if (columns[c] is not { } column)
                {
                    continue;
                }

                object? cell = c == 0 ? counts : Rows.Property(row, PipedColumns.Names[c]);
                if (Numbers.TryToDouble(cell, out double value))
                {
                    column.Add(value);
                }
                else
                {
                    string group = label.Group is null ? "" : $" (group {label.Group})";
                    fault = Numbers.Refusal(cell, $"Piped row {number}{group}: {PipedColumns.Names[c]}");
                }
            }
        }

        public CountData Build()
        {
            if (fault is not null)
            {
                throw fault;
            }

            return PipedColumns.ToData([.. columns.Select(column => column?.ToArray())], label);
        }
    }
}
