using System.IO.Compression;

namespace PoissonStats.Formats;

/// <summary>Opens a file for reading, and sees through gzip.</summary>
internal static class InputFile
{
    /// <summary>The most bytes that a gzip file may expand to.</summary>
    public const long MaxUnzippedBytes = 2L << 30;

    /// <summary>Up to this size a gzip file may expand by any factor, as an almost empty image does.</summary>
    public const int FreeBytes = 64 << 20;

    /// <summary>The most that a larger file may expand. A run of one byte expands about 1000 times.</summary>
    public const int MaxExpansion = 100;

    /// <summary>Unzipped content beyond this size goes to a temporary file.</summary>
    private const int InMemoryBytes = 16 << 20;

    /// <summary>Small, since a FITS table is read here and there, and an archive has many short files.</summary>
    private const int BufferBytes = 1 << 14;

    /// <summary>Returns the content as a seekable stream.</summary>
    public static Stream Open(string path)
    {
        Stream? file = null;
        try
        {
            RequireContent(path);
            file = new FileStream(
                path,
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite | FileShare.Delete,
                BufferBytes
            );
            bool zipped = file.ReadByte() == 0x1f && file.ReadByte() == 0x8b;
            file.Position = 0;
            if (zipped)
            {
                return Unzip(file, path);
            }

            // The caller now owns the file, so it must not be closed below.
            Stream plain = file;
            file = null;
            return plain;
        }
        catch (Exception e) when (e is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new CountDataException("FileNotFound", $"{path}: there is no such file.", e);
        }
        catch (InvalidDataException e)
        {
            throw new CountDataException(
                "CorruptGzip",
                $"{path}: the gzip data are truncated or corrupt. Copy or download the file again.",
                e
            );
        }
        catch (Exception e)
            when (e is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException)
        {
            throw new CountDataException("UnreadableFile", $"{path}: the file cannot be read. {e.Message}", e);
        }
        finally
        {
            file?.Dispose();
        }
    }

    /// <summary>Whether <see cref="Open"/> gave an unzipped copy, and not the file itself.</summary>
    public static bool IsCopy(Stream content) => content.CanWrite;

    /// <summary>The file behind any symbolic links, whose length and time are those of the content.</summary>
    public static FileInfo Target(string path)
    {
        var info = new FileInfo(path);
        if (info.LinkTarget is null)
        {
            return info;
        }

        return info.ResolveLinkTarget(returnFinalTarget: true) as FileInfo ?? info;
    }

    // Pipes and devices have no length, so this also refuses what could block or never end.
    private static void RequireContent(string path)
    {
        if (Directory.Exists(path))
        {
            throw new CountDataException(
                "UnreadableFile",
                $"{path}: this is a folder. Name the files in it, with a wildcard if you like."
            );
        }

        if (Target(path).Length == 0)
        {
            throw new CountDataException("EmptyFile", $"{path}: the file is empty, or is not a regular file.");
        }
    }

    private static Stream Unzip(Stream file, string path)
    {
        Stream content = new MemoryStream();
        try
        {
            using var gzip = new GZipStream(new MarkedGzipSource(file), CompressionMode.Decompress);
            byte[] buffer = new byte[BufferBytes];
            long total = 0;
            int read = gzip.Read(buffer);
            while (read > 0)
            {
                total += read;
                RequireBoundedExpansion(total, file.Position, path);
                if (total > InMemoryBytes && content is MemoryStream memory)
                {
                    content = OpenTemporaryFile();
                    memory.WriteTo(content);
                }

                content.Write(buffer, 0, read);
                read = gzip.Read(buffer);
            }

            MarkedGzipSource.RemoveMark(content);
            content.Position = 0;
            return content;
        }
        catch
        {
            content.Dispose();
            throw;
        }
    }

    private static void RequireBoundedExpansion(long unzipped, long zipped, string path)
    {
        if (unzipped > MaxUnzippedBytes || unzipped > Math.Max(FreeBytes, MaxExpansion * zipped))
        {
            throw new CountDataException(
                "GzipTooLarge",
                $"{path}: the gzip data expand beyond the limit ({MaxUnzippedBytes >> 30} GB, and above "
                    + $"{FreeBytes >> 20} MB at most {MaxExpansion} times). If the file is sound, unzip it first."
            );
        }
    }

    // A copy may still be open when the process ends. Windows then deletes it; elsewhere it must lose its name first.
    private static FileStream OpenTemporaryFile()
    {
        string path = Path.GetTempFileName();
        FileOptions options = OperatingSystem.IsWindows() ? FileOptions.DeleteOnClose : FileOptions.None;
        var file = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None, BufferBytes, options);
        if (!OperatingSystem.IsWindows())
        {
            File.Delete(path);
        }

        return file;
    }
}
