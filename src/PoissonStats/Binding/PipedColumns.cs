using System.Management.Automation;
using PoissonStats.Data;
using PoissonStats.Formats.Tables;

namespace PoissonStats.Binding;

/// <summary>Makes a dataset from the columns of piped objects.</summary>
internal static class PipedColumns
{
    public static readonly string[] Names =
    [
        "Counts",
        "Model",
        "Error",
        "Low",
        "High",
        "BackgroundCounts",
        "BackgroundScale",
        "BackgroundError",
    ];

    /// <summary>
    /// A dataset from one object whose properties are whole columns, as Import-Clixml and ConvertFrom-Json give.
    /// </summary>
    public static CountData ToData(PSObject item)
    {
        string name = Rows.Text(item, "Name") ?? "data";

        // Other objects may mean something else by Start and Stop, such as dates.
        double? Time(string property) =>
            Numbers.TryToDouble(Rows.Property(item, property), out double seconds) ? seconds : null;

        double? exposure = Rows.Property(item, "Exposure") is { } given
            ? Numbers.ToDouble(given, $"{name}: Exposure")
            : null;
        double[]?[] columns = Array.ConvertAll(Names, column => CopyColumn(item, column, name));
        var label = new DatasetLabel(Rows.Text(item, "Group"), name, null, Rows.Text(item, "Unit"), exposure);
        CountData data = ToData(columns, label) with
        {
            Telescope = Rows.Text(item, "Telescope"),
            Instrument = Rows.Text(item, "Instrument"),
            Object = Rows.Text(item, "Object"),
            Start = Time("Start"),
            Stop = Time("Stop"),
        };
        if (ResponseFile(item) is not { } response)
        {
            return data;
        }

        // The copy of a spectrum has lost its response, and a fit must not go on without it.
        return data with
        {
            Origin = new DataOrigin("Copy") { MissingFiles = [response] },
        };
    }

    /// <summary>A dataset from columns in the order of <see cref="Names"/>.</summary>
    public static CountData ToData(double[]?[] columns, DatasetLabel label)
    {
        var data = new CountData(columns[0] ?? [])
        {
            Name = label.Name ?? label.Group ?? "data",
            Group = label.Group,
            Unit = label.Unit,
            Exposure = label.Exposure,
            Model = columns[1],
            Error = columns[2],
            Low = columns[3],
            High = columns[4],
            BackgroundCounts = columns[5],
            BackgroundScale = columns[6],
            BackgroundError = columns[7],
        };
        DataChecks.RequireWellFormed(data);
        return data;
    }

    private static double[]? CopyColumn(PSObject item, string column, string name) =>
        Rows.Property(item, column) is { } values ? [.. Numbers.ToArray(values, $"{name}: {column} value")] : null;

    private static string? ResponseFile(PSObject item)
    {
        Rows.TryGet(item, "Origin", out object? origin);
        return origin is null ? null : Rows.Text(PSObject.AsPSObject(origin), "Response");
    }
}
