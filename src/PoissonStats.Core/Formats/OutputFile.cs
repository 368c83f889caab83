using System.Text;

namespace PoissonStats.Formats;

internal static class OutputFile
{
    /// <summary>
    /// Writes a draft beside the file and then swaps it in, so that a failure leaves the old file whole.
    /// </summary>
    public static void Write(string path, Encoding encoding, bool overwrite, Action<StreamWriter> write)
    {
        string? draft = null;
        try
        {
            string target = File.Exists(path) ? InputFile.Target(path).FullName : Path.GetFullPath(path);
            draft = Path.Combine(Path.GetDirectoryName(target)!, $".{Path.GetRandomFileName()}.tmp");
            using (var writer = new StreamWriter(draft, append: false, encoding, 1 << 16))
            {
                write(writer);
            }

            File.Move(draft, target, overwrite);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            string cause =
                error is DirectoryNotFoundException ? "Its folder does not exist: create it first." : error.Message;
            throw new CountDataException("UnwritableFile", $"{path}: the file cannot be written. {cause}", error);
        }
        finally
        {
            if (File.Exists(draft))
            {
                File.Delete(draft);
            }
        }
    }
}
