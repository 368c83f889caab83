using System.Text;

namespace PoissonStats.Formats;

/// <summary>
/// Writes a draft beside each file and then swaps it in, so that a failure leaves the old file whole. A file that is
/// replaced keeps its mode.
/// </summary>
internal static class OutputFile
{
    public static void Write(string path, Encoding encoding, bool overwrite, Action<StreamWriter> write)
    {
        void WriteText(Stream stream)
        {
            using var writer = new StreamWriter(stream, encoding, 1 << 16, leaveOpen: true);
            write(writer);
        }

        WriteAll([(path, WriteText)], overwrite);
    }

    /// <summary>Writes files that belong together: none is swapped in until every draft is complete.</summary>
    public static void WriteAll(IEnumerable<(string Path, Action<Stream> Write)> files, bool overwrite)
    {
        List<(string Path, string Draft, string Target)> drafts = [];
        try
        {
            foreach ((string path, Action<Stream> write) in files)
            {
                Attempt(path, () =>
                {
                    string target = Target(path);
                    string draft = Path.Combine(Path.GetDirectoryName(target)!, $".{Path.GetRandomFileName()}.tmp");
                    drafts.Add((path, draft, target));
                    WriteDraft(draft, target, write);
                });
            }

            foreach ((string path, string draft, string target) in drafts)
            {
                Attempt(path, () => File.Move(draft, target, overwrite));
            }
        }
        finally
        {
            foreach (string draft in drafts.Select(file => file.Draft).Where(File.Exists))
            {
                File.Delete(draft);
            }
        }
    }

    /// <summary>The full name of the file that writing to a path replaces, behind any link.</summary>
    public static string Target(string path) =>
        File.Exists(path) ? InputFile.Target(path).FullName : Path.GetFullPath(path);

    /// <summary>Writes a new file with the mode of the one that it is to replace.</summary>
    public static void WriteDraft(string draft, string target, Action<FileStream> write)
    {
        using var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write);
        if (!OperatingSystem.IsWindows() && File.Exists(target))
        {
            // The mode comes before the content, which may be private. Some file systems allow no change of it.
            UnixFileMode mode = File.GetUnixFileMode(target);
            if (mode != File.GetUnixFileMode(stream.SafeFileHandle))
            {
                File.SetUnixFileMode(stream.SafeFileHandle, mode);
            }
        }

        write(stream);
    }

    private static void Attempt(string path, Action action)
    {
        try
        {
            action();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            string cause =
                error is DirectoryNotFoundException ? "Its folder does not exist: create it first." : error.Message;
            throw new CountDataException("UnwritableFile", $"{path}: the file cannot be written. {cause}", error);
        }
    }
}
