using System.Management.Automation;

namespace PoissonStats.Binding;

/// <summary>What the cmdlets that read or write files share.</summary>
internal static class Files
{
    /// <summary>Reads a file's datasets, and gives each of their warnings once.</summary>
    public static IReadOnlyList<CountData> Read(string file, ImportOptions? options, Action<string?> warn)
    {
        IReadOnlyList<CountData> datasets = CountDataReader.Read(file, options);
        foreach (string? warning in datasets.Select(data => data.Origin?.Warning).Distinct())
        {
            warn(warning);
        }

        return datasets;
    }

    /// <summary>The full name of a file to write.</summary>
    public static string Destination(SessionState session, string path)
    {
        string file = session.Path.GetUnresolvedProviderPathFromPSPath(path, out ProviderInfo provider, out _);
        return provider.Name == "FileSystem"
            ? file
            : throw new CountDataException(
                "NotAFile",
                $"{path}: this is a path of the {provider.Name} provider, not a file."
            );
    }
}
