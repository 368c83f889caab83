using System.IO.Enumeration;
using System.Security.Cryptography;
using System.Text;

namespace PoissonStats.Audit;

/// <summary>A file of the archive, or a folder that could not be listed, with the reason.</summary>
internal readonly record struct ArchiveEntry(string Path, string RelativePath, string? Fault = null)
{
    /// <summary>Depends only on the path below the root, so machines agree and new files move no old ones.</summary>
    public int Shard(int shardCount) =>
        shardCount == 1
            ? 0
            : (int)(
                System.Buffers.Binary.BinaryPrimitives.ReadUInt32LittleEndian(
                    SHA256.HashData(Encoding.UTF8.GetBytes(RelativePath.Replace('\\', '/')))
                ) % shardCount
            );
}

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
        return roots.SelectMany(root =>
            File.Exists(root) ? [new ArchiveEntry(root, Path.GetFileName(root))] : Walk(root, root)
        );

        IEnumerable<ArchiveEntry> Walk(string root, string folder)
        {
            var (entries, fault) = List(folder);
            if (entries is null)
            {
                return [new(folder, Path.GetRelativePath(root, folder), fault)];
            }

            // What is a root itself gets its own turn.
            return entries
                .Where(entry => !roots.Contains(entry.FullName))
                .SelectMany(entry =>
                    entry switch
                    {
                        DirectoryInfo
                            when options.Recurse
                                && entry.LinkTarget is null
                                && entry.FullName != Path.TrimEndingDirectorySeparator(options.OutputDirectory) => Walk(
                            root,
                            entry.FullName
                        ),
                        FileInfo
                            when FileSystemName.MatchesSimpleExpression(options.Filter, entry.Name)
                                && !IsOutput(entry.Name) =>
                        [
                            new(entry.FullName, Path.GetRelativePath(root, entry.FullName)),
                        ],
                        _ => [],
                    }
                );
        }
    }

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
