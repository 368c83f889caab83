namespace PoissonStats.Formats.Ogip;

/// <summary>
/// Keeps the responses used last, so that spectra which name the same unchanged file share one matrix.
/// </summary>
internal sealed class ResponseCache(int maxEntries, long maxBytes)
{
    private const int SmallBytes = 4 << 20;

    private static readonly object LargeReads = new();

    private readonly List<(Stamp Stamp, Lazy<ResponseFile> Response)> entries = [];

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
        Lazy<ResponseFile> entry = Use(stamp, reference);
        try
        {
            // Outside the lock, so that threads read different files at once, and wait for one that is being read.
            return entry.Value;
        }
        finally
        {
            Trim(entry);
        }
    }

    public void Clear()
    {
        lock (entries)
        {
            entries.Clear();
        }
    }

    // Large ones take turns, so that the check of the memory at hand sees what the others have taken.
    private static ResponseFile Read(FileReference reference, long bytes)
    {
        bool isSmall = bytes < SmallBytes && !GzipName.IsZipped(reference.Path);
        lock (isSmall ? new object() : LargeReads)
        {
            return ResponseFile.Read(reference);
        }
    }

    private Lazy<ResponseFile> Use(Stamp stamp, FileReference reference)
    {
        lock (entries)
        {
            Lazy<ResponseFile> response = entries.Find(entry => entry.Stamp == stamp).Response
                ?? new(() => Read(reference, stamp.Length));
            entries.RemoveAll(entry => entry.Stamp.File == stamp.File);
            entries.Add((stamp, response));
            return response;
        }
    }

    private void Trim(Lazy<ResponseFile> used)
    {
        lock (entries)
        {
            // A failure is not kept: there may be more memory next time.
            entries.RemoveAll(entry => entry.Response == used && !used.IsValueCreated);

            // The newest stays whatever its size: the next spectrum is likely to name it too.
            while (entries.Count > 1 && IsOverfull())
            {
                entries.RemoveAt(0);
            }
        }
    }

    private bool IsOverfull() =>
        entries.Count > maxEntries
        || entries.Sum(entry => entry.Response.IsValueCreated ? entry.Response.Value.Bytes : 0) > maxBytes;

    private sealed record Stamp(FileReference File, long Length, DateTime Written);
}
