namespace PoissonStats.Calibration;

/// <summary>The rows of both CSV files, from which the page takes every figure.</summary>
internal sealed record Results(List<Row> Rows, ILookup<string, Finding> Findings)
{
    public static Results Stored() =>
        new(RowFile.Read(Study.InDocs(Study.CellFile)), FindingFile.Read(Study.InDocs(Study.SceneFile)));

    /// <summary>The rows of a section, or of those of its methods that are named.</summary>
    public IEnumerable<Row> Of(string section, params string[] methods) =>
        Rows.Where(row => row.Section == section && (methods.Length == 0 || methods.Contains(row.Method)));

    /// <summary>The rates of a section's cells in which the fitted model is of the right kind.</summary>
    public RateSet Right(string section, params string[] methods) => Of(section, methods).Where(IsRight).Rates();

    public RateSet Wrong(string section, params string[] methods) =>
        Of(section, methods).Where(row => !IsRight(row)).Rates();

    /// <summary>The findings of a section, or of those of its measures that are named.</summary>
    public RateSet Scenes(string section, params string[] measures) =>
        new(Findings[section].Where(finding => measures.Length == 0 || measures.Contains(finding.Measure)));

    private static bool IsRight(Row row) => row.Cell.Shape is Shape.PowerLaw or Shape.Flat;
}
