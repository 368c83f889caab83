namespace PoissonStats.Formats.Tables;

/// <summary>Adds to what the user should know about an import.</summary>
internal static class ImportWarnings
{
    public static DataOrigin WithWarning(this DataOrigin origin, string? path, string? warning)
    {
        if (warning is null)
        {
            return origin;
        }

        string before = origin.Warning ?? $"{path}:";
        return origin with { Warning = $"{before} {warning}" };
    }

    public static CountData WithWarning(this CountData data, string? warning) =>
        warning is null ? data : data with { Origin = data.Origin?.WithWarning(data.Path, warning) };
}
