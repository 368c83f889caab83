using System.IO.Enumeration;

namespace PoissonStats.Audit;

/// <summary>
/// Lists an archive's files one by one, each once, without hidden files, linked folders and the audit's own output.
/// </summary>
internal static class ArchiveWalk
{
    private static readonly EnumerationOptions Listing = new()
    {
        IgnoreInaccessible = false,
        AttributesToSkip = FileAttributes.Hidden,
    };

    public static IEnumerable<ArchiveEntry> Of(AuditOptions options)
    {
        HashSet<string> roots = [.. options.Roots.Select(Path.TrimEndingDirectorySeparator)];
        return roots.SelectMany(FromRoot);

        IEnumerable<ArchiveEntry> FromRoot(string root) =>
            File.Exists(root) ? [new ArchiveEntry(root, Path.GetFileName(root))] : Walk(root, root);

        IEnumerable<ArchiveEntry> Walk(string root, string folder)
        {
            var (entries, fault) = List(folder);
            if (entries is null)
            {
                return [new(folder, Path.GetRelativePath(root, folder), fault)];
            }

            // What is a root itself gets its own turn.
            return entries.Where(entry => !roots.Contains(entry.FullName)).SelectMany(entry => Visit(root, entry));
        }

        IEnumerable<ArchiveEntry> Visit(string root, FileSystemInfo entry)
        {
            string path = entry.FullName;
            return entry switch
            {
                DirectoryInfo folder when IsEntered(folder, options) => Walk(root, path),
                FileInfo file when IsAudited(file, options) => [new(path, Path.GetRelativePath(root, path))],
                _ => [],
            };
        }
    }

    private static bool IsEntered(DirectoryInfo folder, AuditOptions options) =>
        options.Recurse
        && folder.LinkTarget is null
        && folder.FullName != Path.TrimEndingDirectorySeparator(options.OutputDirectory);

    private static bool IsAudited(FileInfo file, AuditOptions options) =>
        FileSystemName.MatchesSimpleExpression(options.Filter, file.Name) && !IsOutput(file.Name);

    private static bool IsOutput(string name) => FileSystemName.MatchesSimpleExpression("audit-*-of-*.jsonl*", name);

    private static (IEnumerable<FileSystemInfo>? Entries, string? Fault) List(string folder)
    {
        try
        {
            return (new DirectoryInfo(folder).EnumerateFileSystemInfos("*", Listing), null);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return (null, $"{folder}: the folder cannot be listed. {fault.Message}");
        }
    }
}
