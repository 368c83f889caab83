using System.Management.Automation;

namespace PoissonStats.Binding;

/// <summary>Gathers piped rows, one bin each, into a dataset for each value of Group.</summary>
internal sealed class RowCollector
{
    private static readonly string[] Columns = ["Counts", "Model", "Error", "Low", "High", "BackgroundCounts", "BackgroundScale"];

    private readonly Dictionary<string, Dataset> byGroup = [];
    private readonly List<Dataset> inOrder = [];
    private int rows;

    public IEnumerable<Func<CountData>> Datasets => inOrder.Select(dataset => (Func<CountData>)dataset.Build);

    /// <summary>A dataset from one object whose properties are whole columns, as Import-Clixml and ConvertFrom-Json give.</summary>
    public static CountData FromColumns(PSObject item)
    {
        string name = Rows.Text(item, "Name") ?? "data";
        return Build(
            [.. Columns.Select(column => Rows.Property(item, column) is { } values ? Numbers.ToArray(values, $"{name}: {column} value") : null)],
            name,
            Rows.Text(item, "Group"));
    }

    public void Add(PSObject row)
    {
        string? group = Rows.Text(row, "Group");
        if (!byGroup.TryGetValue(group ?? "", out Dataset? dataset))
        {
            inOrder.Add(byGroup[group ?? ""] = dataset = new Dataset(group, row));
        }

        dataset.Add(row, ++rows);
    }

    private static CountData Build(double[]?[] columns, string name, string? group)
    {
        var data = new CountData(columns[0] ?? [])
        {
            Name = name,
            Group = group,
            Model = columns[1],
            Error = columns[2],
            Low = columns[3],
            High = columns[4],
            BackgroundCounts = columns[5],
            BackgroundScale = columns[6],
        };
        DataChecks.RequireWellFormed(data);
        return data;
    }

    private sealed class Dataset(string? group, PSObject firstRow)
    {
        private readonly List<double>?[] columns = [.. Columns.Select(name => Rows.TryGet(firstRow, name, out _) ? new List<double>() : null)];
        private CountDataException? fault;

        public void Add(PSObject row, int number)
        {
            for (int c = 0; c < columns.Length && fault is null; c++)
            {
                if (columns[c] is not { } column)
                {
                    continue;
                }

                object? cell = Rows.Property(row, Columns[c]);
                if (Numbers.TryToDouble(cell, out double value))
                {
                    column.Add(value);
                }
                else
                {
                    fault = Numbers.Refusal(cell, $"Piped row {number}{(group is null ? "" : $" (group {group})")}: {Columns[c]}");
                }
            }
        }

        public CountData Build() =>
            fault is null ? RowCollector.Build([.. columns.Select(column => column?.ToArray())], group ?? "data", group) : throw fault;
    }
}
