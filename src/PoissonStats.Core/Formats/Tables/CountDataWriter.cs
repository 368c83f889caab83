using System.Globalization;
using System.Text;
using PoissonStats.Common;
using PoissonStats.Data;
using PoissonStats.Formats;
using PoissonStats.Formats.Tables;

namespace PoissonStats;

/// <summary>Writes datasets as a CSV file that <see cref="CountDataReader"/> reads back to the last bit.</summary>
public static class CountDataWriter
{
    private static readonly (ColumnRole Role, Func<CountData, double[]?> Values)[] NumberColumns =
    [
        (ColumnRole.Low, data => data.Low),
        (ColumnRole.High, data => data.High),
        (ColumnRole.Counts, data => data.Counts),
        (ColumnRole.Model, data => data.Model),
        (ColumnRole.Error, data => data.Error),
        (ColumnRole.BackgroundCounts, data => data.BackgroundCounts),
        (ColumnRole.BackgroundScale, data => data.BackgroundScale),
    ];

    /// <summary>
    /// Writes the whole file or nothing. Returns a warning if the data hold something that a table cannot.
    /// </summary>
    /// <exception cref="CountDataException">
    /// The file exists or cannot be written, or the datasets do not fit one table.
    /// </exception>
    public static string? Write(string path, IReadOnlyList<CountData> datasets, bool overwrite = false)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        ArgumentNullException.ThrowIfNull(datasets);
        RequireWritable(path, overwrite);
        RequireOneTable(path, datasets);

        // Spreadsheets take a file for UTF-8 only if it has a byte-order mark.
        var encoding = new UTF8Encoding(datasets.Any(data => !Ascii.IsValid(data.Name + data.Group + data.Unit)));
        OutputFile.Write(path, encoding, overwrite, writer => WriteTable(writer, datasets));
        return Losses(datasets);
    }

    internal static void RequireWritable(string path, bool overwrite)
    {
        if (Directory.Exists(path))
        {
            throw new CountDataException("NotAFile", $"{path}: this is a folder. Name a file in it.");
        }

        if (!overwrite && File.Exists(path))
        {
            throw new CountDataException("FileExists", $"{path}: the file exists.", Remedy.Overwrite);
        }
    }

    private static void RequireOneTable(string path, IReadOnlyList<CountData> datasets)
    {
        if (datasets.Count == 0)
        {
            throw new CountDataException("NoBins", $"{path}: there are no datasets to write, so nothing was written.");
        }

        if (datasets.Count > DatasetLabels.MaxDatasets || datasets.Sum(data => (long)data.Bins) > CountTable.MaxRows)
        {
            throw new CountDataException(
                "TooManyRows",
                $"{path}: a table holds at most {CountTable.MaxRows} rows of {DatasetLabels.MaxDatasets} datasets. "
                    + $"Export to several files."
            );
        }

        foreach (CountData data in datasets)
        {
            DataChecks.RequireWellFormed(data);
            foreach (
                var (role, _) in NumberColumns.Where(column =>
                    (column.Values(data) is null) != (column.Values(datasets[0]) is null)
                )
            )
            {
                throw new CountDataException(
                    "UnequalColumns",
                    $"{path}: only one of {datasets[0].Name} and {data.Name} has {role}. Export them to separate files."
                );
            }

            if ((data.Name + data.Group).AsSpan().ContainsAny('\r', '\0'))
            {
                throw new CountDataException(
                    "BadName",
                    $"{path}: the name or group of '{NumberText.Excerpt(data.Name)}' holds a carriage return or NUL, "
                        + $"which would not read back. Rename it."
                );
            }
        }
    }

    private static void WriteTable(StreamWriter writer, IReadOnlyList<CountData> datasets)
    {
        var numbers = NumberColumns.Where(column => column.Values(datasets[0]) is not null).ToArray();
        var labels = LabelColumns(datasets);
        bool grouped = datasets.Any(data => data.Group is not null);
        writer.Write(
            $"{(grouped ? "Group," : "")}{string.Join(',', numbers.Select(column => column.Role).Concat(labels.Select(column => column.Role)))}\n"
        );
        Span<char> number = stackalloc char[32];
        for (int d = 0; d < datasets.Count; d++)
        {
            double[][] columns = [.. numbers.Select(column => column.Values(datasets[d])!)];
            string before = grouped ? Cell(datasets[d].Group) + "," : "",
                after = string.Concat(labels.Select(column => "," + column.Cell(d))) + "\n";
            for (int bin = 0; bin < datasets[d].Bins; bin++)
            {
                for (int c = 0; c < columns.Length; c++)
                {
                    columns[c][bin].TryFormat(number, out int length, "R", CultureInfo.InvariantCulture);
                    writer.Write(c == 0 ? before : ",");
                    writer.Write(number[..length]);
                }

                writer.Write(after);
            }
        }
    }

    /// <summary>The columns that Group alone does not make up for. One unnamed dataset takes the file's name.</summary>
    private static List<(ColumnRole Role, Func<int, string> Cell)> LabelColumns(IReadOnlyList<CountData> datasets)
    {
        var columns = new List<(ColumnRole, Func<int, string>)>();
        if (
            datasets is not [{ Name: "data", Group: null }]
            && datasets.Any(data => data.Name != data.Group || data.Name != DatasetLabels.Tidy(data.Name))
        )
        {
            columns.Add((ColumnRole.DatasetName, d => Cell(datasets[d].Name)));
        }

        if (datasets.DistinctBy(data => (data.Group, data.Name)).Count() < datasets.Count)
        {
            columns.Add((ColumnRole.DatasetNumber, d => (d + 1).ToString(CultureInfo.InvariantCulture)));
        }

        if (datasets.Any(data => data.Unit is not null))
        {
            columns.Add((ColumnRole.DatasetUnit, d => Cell(datasets[d].Unit)));
        }

        if (datasets.Any(data => data.Exposure is not null))
        {
            columns.Add(
                (ColumnRole.DatasetExposure, d =>
                    datasets[d].Exposure?.ToString("R", CultureInfo.InvariantCulture) ?? ""
                )
            );
        }

        return columns;
    }

    private static string Cell(string? text) =>
        text is null || text.All(c => char.IsLetterOrDigit(c) || c is '_' or '.')
            ? text ?? ""
            : $"\"{SpreadsheetText.Escape(text).Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    private static string? Losses(IReadOnlyList<CountData> datasets)
    {
        string?[] losses =
        [
            datasets.Any(data => data.Response is not null || data.Origin is { MissingFiles.Length: > 0 })
                ? "A table holds no response: its model can be judged, but a new fit needs the original spectrum."
                : null,
            datasets.Any(data => data.Fit is not null)
                ? Advice.After("A table does not record the fit.", Remedy.GiveFreeParameters)
                : null,
        ];
        return string.Join(' ', losses.OfType<string>()) is { Length: > 0 } warning ? warning : null;
    }
}
