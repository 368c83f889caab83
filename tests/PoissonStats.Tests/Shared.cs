using System.Globalization;

namespace PoissonStats.Tests;

/// <summary>The real observations and reference values in the optional folder ../shared.</summary>
internal static class Shared
{
    public static string Repository { get; } = FindRepository();

    private static string Root => Path.GetFullPath(Path.Combine(Repository, "..", "shared"));

    public static string SkipReason => Directory.Exists(Root) ? null : "skipped: ../shared is absent";

    public static string Data(string relative) => Path.Combine(Root, "data", relative);

    public static List<Dictionary<string, string>> Reference(string file) =>
        Rows(Path.Combine(Root, "reference", file));

    public static List<Dictionary<string, string>> Rows(string path)
    {
        string[][] lines = [.. File.ReadLines(path).Where(line => line.Length > 0).Select(line => line.Split(','))];
        return
        [
            .. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary(cell => cell.First, cell => cell.Second)),
        ];
    }

    public static double Number(this Dictionary<string, string> row, string column) =>
        double.Parse(row[column], CultureInfo.InvariantCulture);

    /// <summary>The dataset that a row of reference/tables.csv describes, read without the product's readers.</summary>
    public static CountData Table(Dictionary<string, string> reference)
    {
        var rows = Rows(Data("tables/" + reference["File"]))
            .Where(row => row.GetValueOrDefault("Group", "") == reference["Group"])
            .ToList();
        double[] Column(string name) => [.. rows.Select(row => row.Number(name))];
        return CountData.Create(Column("Counts"), Column("Model"), low: Column("Low"), high: Column("High"));
    }

    private static string FindRepository()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "PoissonStats.psd1")))
        {
            folder = folder.Parent;
        }

        return folder.FullName;
    }
}

public sealed class SharedFactAttribute : FactAttribute
{
    public SharedFactAttribute() => Skip = Shared.SkipReason;
}

public sealed class SharedTheoryAttribute : TheoryAttribute
{
    public SharedTheoryAttribute() => Skip = Shared.SkipReason;
}
