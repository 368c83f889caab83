namespace PoissonStats;

/// <summary>Keeps the responses used last, so that spectra which name the same unchanged file share one matrix.</summary>
internal sealed class ResponseCache(int maxEntries, long maxBytes)
{
    private readonly List<(Stamp Stamp, ResponseFile Response)> _entries = [];

    public static ResponseCache Shared { get; } = new(maxEntries: 16, maxBytes: 512 << 20);

    public ResponseFile Get(FileReference reference)
    {
        FileInfo file = InputFile.Target(reference.Path);
        if (!file.Exists)
        {
            throw new CountDataException("FileNotFound", $"{reference.Path}: there is no such file.");
        }

        var stamp = new Stamp(reference with { Path = file.FullName }, file.Length, file.LastWriteTimeUtc);
        lock (_entries)
        {
            ResponseFile response = _entries.Find(entry => entry.Stamp == stamp).Response ?? ResponseFile.Read(reference);
            _entries.RemoveAll(entry => entry.Stamp.File == stamp.File);
            _entries.Add((stamp, response));

            // The newest stays whatever its size: the next spectrum is likely to name it too.
            while (_entries.Count > 1 && (_entries.Count > maxEntries || _entries.Sum(entry => entry.Response.Bytes) > maxBytes))
            {
                _entries.RemoveAt(0);
            }

            return response;
        }
    }

    private sealed record Stamp(FileReference File, long Length, DateTime Written);
}
