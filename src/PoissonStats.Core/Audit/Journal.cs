using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Microsoft.Win32.SafeHandles;
using PoissonStats.Common;

namespace PoissonStats.Audit;

/// <summary>
/// One run's exclusive hold on a shard's records. Lines are only appended, each in one write, so a kill or a full disk
/// can tear only the last, which the next run cuts off. Memory holds each record's place, not the record.
/// </summary>
internal sealed class Journal : IDisposable
{
    private readonly JournalFile file;
    private readonly FileStream hold;
    private readonly SafeFileHandle handle;
    private readonly Dictionary<UInt128, Place> places = [];
    private long end;
    private bool hasDeadLines;

    public Journal(JournalFile file)
    {
        this.file = file;
        hold = Hold(file);
        try
        {
            if (File.Exists(file.Path))
            {
                NoteEarlierLines();
            }

            handle = File.OpenHandle(
                file.Path,
                FileMode.OpenOrCreate,
                FileAccess.ReadWrite,
                FileShare.ReadWrite | FileShare.Delete
            );
            RandomAccess.SetLength(handle, end);
            Append(new JournalLine { Event = JournalLine.Started });
        }
        catch
        {
            handle?.Dispose();
            hold.Dispose();
            throw;
        }
    }

    /// <summary>The current record of a file, which this marks as still part of the archive.</summary>
    public JournalLine? Find(string path)
    {
        lock (places)
        {
            UInt128 key = Key(path);
            if (!places.TryGetValue(key, out Place place))
            {
                return null;
            }

            places[key] = place with { Seen = true };
            return ParseAt(place);
        }
    }

    public void Append(JournalLine line)
    {
        byte[] bytes = line.ToBytes();
        lock (places)
        {
            RandomAccess.Write(handle, bytes, end);
            Note(line.Path, end, bytes.Length, seen: true);
        }
    }

    /// <summary>
    /// Marks the run as finished. Replaced lines and the records of deleted files go, by swapping in a new file.
    /// </summary>
    public void Finish()
    {
        var finished = new JournalLine { Event = JournalLine.Finished };
        List<Place> kept = [.. places.Values.Where(place => place.Seen || File.Exists(ParseAt(place)?.Path))];
        if (!hasDeadLines && kept.Count == places.Count)
        {
            Append(finished);
            RandomAccess.FlushToDisk(handle);
            return;
        }

        string draft = file.Path + ".tmp";
        try
        {
            using (FileStream copy = File.Create(draft))
            {
                foreach (Place place in kept)
                {
                    copy.Write(ReadAt(place));
                }

                copy.Write(finished.ToBytes());
                copy.Flush(flushToDisk: true);
            }

            handle.Dispose();
            File.Move(draft, file.Path, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    public void Dispose()
    {
        handle.Dispose();
        hold.Dispose();
    }

    // The operating system frees the lock when its process dies, so a killed run leaves none behind.
    private static FileStream Hold(JournalFile file)
    {
        string directory = Path.GetDirectoryName(file.Path)!;
        string lockFile = file.Path + ".lock";
        Directory.CreateDirectory(directory);
        if (JournalFile.In(directory).FirstOrDefault(other => other.ShardCount != file.ShardCount) is { } other)
        {
            throw new CountDataException(
                "OtherShardCount",
                $"{directory}: it holds an audit in {Plural.Of(other.ShardCount, "shard")}, not {file.ShardCount}.",
                Remedy.KeepShardCount
            );
        }

        try
        {
            return new FileStream(lockFile, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (IOException fault) when (File.Exists(lockFile))
        {
            throw new CountDataException(
                "AuditRunning",
                $"{file.Path}: another audit is writing these records. Wait for it, or use another output directory.",
                fault
            );
        }
    }

    private static UInt128 Key(string path)
    {
        byte[] hash = SHA256.HashData(MemoryMarshal.AsBytes(path.AsSpan()));
        return MemoryMarshal.Read<UInt128>(hash);
    }

    private void NoteEarlierLines()
    {
        foreach (var (line, offset, length) in file.Read())
        {
            hasDeadLines |= line is null;
            Note(line?.Path, offset, length, seen: false);
        }
    }

    private void Note(string? path, long offset, int length, bool seen)
    {
        end = offset + length;
        if (path is not null)
        {
            UInt128 key = Key(path);
            hasDeadLines |= places.ContainsKey(key);
            places[key] = new Place(offset, length, seen);
        }
    }

    private JournalLine? ParseAt(Place place) => JournalLine.Parse(ReadAt(place), file.Path);

    private byte[] ReadAt(Place place)
    {
        byte[] bytes = new byte[place.Length];
        RandomAccess.Read(handle, bytes, place.Offset);
        return bytes;
    }

    /// <summary>Where a record lies, and whether this run has come across its file.</summary>
    private readonly record struct Place(long Offset, int Length, bool Seen);
}
