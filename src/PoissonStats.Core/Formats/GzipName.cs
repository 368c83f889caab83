namespace PoissonStats.Formats;

/// <summary>The ending .gz of a file's name, in any letter case.</summary>
internal static class GzipName
{
    private const string Ending = ".gz";

    public static bool IsZipped(string path) => path.EndsWith(Ending, StringComparison.OrdinalIgnoreCase);

    public static string Unzipped(string path) => IsZipped(path) ? path[..^Ending.Length] : path;
}
