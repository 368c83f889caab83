namespace PoissonStats.Formats.Ogip;

/// <summary>
/// Keeps the responses used last, so that spectra which name the same unchanged file share one matrix.
/// </summary>
internal sealed class ResponseCache(int maxEntries, long maxBytes)
{
    private readonly List<(Stamp Stamp, ResponseFile Response)> entries = [];

    public static ResponseCache Shared { get; } =
        new(maxEntries: 16, maxBytes: Math.Min(512 << 20, MemoryBudget.Limit / 4));

    public ResponseFile Get(FileReference reference)
    {
        FileInfo file = InputFile.Target(reference.Path);
        if (!file.Exists)
        {
            throw new CountDataException("FileNotFound", $"{reference.Path}: there is no such file.");
        }

        var stamp = new Stamp(reference with { Path = file.FullName }, file.Length, file.LastWriteTimeUtc);
        lock (entries)
        {
            int known = entries.FindIndex(entry => entry.Stamp == stamp);
            ResponseFile response = known >= 0 ? entries[known].Response : ResponseFile.Read(reference);
            entries.RemoveAll(entry => entry.Stamp.File == stamp.File);
            entries.Add((stamp, response));

            // The newest stays whatever its size: the next spectrum is likely to name it too.
            while (entries.Count > 1 && IsOverfull())
            {
                entries.RemoveAt(0);
            }

            return response;
        }
    }

    public void Clear()
    {
        lock (entries)
        {
            entries.Clear();
        }
    }

    private bool IsOverfull() => entries.Count > maxEntries || entries.Sum(entry => entry.Response.Bytes) > maxBytes;

    private sealed record Stamp(FileReference File, long Length, DateTime Written);
}
