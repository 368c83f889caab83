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

    /// <summary>The full name of a file, which need not exist. No character is taken as a wildcard.</summary>
    public static string FullName(SessionState session, string path)
    {
        string file = session.Path.GetUnresolvedProviderPathFromPSPath(path, out ProviderInfo provider, out _);
        if (provider.Name != "FileSystem")
        {
            throw new CountDataException(
                "NotAFile",
                $"{path}: this is a path of the {provider.Name} provider, not a file."
            );
        }

        return file;
    }

    /// <summary>The files, and on request the folders, that a path names; at least one.</summary>
    public static string[] Resolve(SessionState session, string path, bool literal, bool folders)
    {
        try
        {
            string[] files = Find(session, path, literal, folders);
            return files.Length > 0 ? files : throw NotFound(path, null);
        }
        catch (Exception fault) when (fault is SessionStateException or WildcardPatternException)
        {
            throw NotFound(path, fault);
        }
    }

    private static string[] Find(SessionState session, string path, bool literal, bool folders)
    {
        bool Exists(string item) => File.Exists(item) || (folders && Directory.Exists(item));

        string exact = FullName(session, path);
        if (!folders && Directory.Exists(exact))
        {
            string example = Path.Combine(path, "*.csv");
            throw new CountDataException(
                "NotAFile",
                $"{path}: this is a folder. Name the files in it, as in {example}."
            );
        }

        // A file that is really called "a[1].csv" wins over the wildcard reading of its name.
        if (Exists(exact))
        {
            return [exact];
        }

        return literal ? [] : [.. session.Path.GetResolvedProviderPathFromPSPath(path, out _).Where(Exists)];
    }

    private static CountDataException NotFound(string path, Exception? inner) =>
        new("FileNotFound", $"{path}: no such file. Check the name and the current folder.", inner);
}
