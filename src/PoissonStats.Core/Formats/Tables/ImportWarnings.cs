namespace PoissonStats.Formats.Tables;

/// <summary>Adds to what the user should know about an import.</summary>
internal static class ImportWarnings
{
    public static DataOrigin WithWarning(this DataOrigin origin, string? path, string? warning) =>
        warning is null ? origin : origin with { Warning = $"{origin.Warning ?? path + ":"} {warning}" };

    public static CountData WithWarning(this CountData data, string? warning) =>
        warning is null ? data : data with { Origin = data.Origin?.WithWarning(data.Path, warning) };
}
