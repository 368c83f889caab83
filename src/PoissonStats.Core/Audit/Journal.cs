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
    private readonly Dictionary<UInt128, (long Offset, int Length, bool Seen)> places = [];
    private long end;
    private bool hasDeadLines;

    public Journal(JournalFile file)
    {
        this.file = file;
        hold = Hold(file);
        try
        {
            foreach (var (line, offset, length) in File.Exists(file.Path) ? file.Read() : [])
            {
                hasDeadLines |= line is null;
                Note(line?.Path, offset, length, seen: false);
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
            if (!places.TryGetValue(Key(path), out var place))
            {
                return null;
            }

            places[Key(path)] = place with { Seen = true };
            return JournalLine.Parse(ReadAt(place.Offset, place.Length), file.Path);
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
        var kept = places
            .Values.Where(place =>
                place.Seen || File.Exists(JournalLine.Parse(ReadAt(place.Offset, place.Length), file.Path)?.Path)
            )
            .ToList();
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
                kept.ForEach(place => copy.Write(ReadAt(place.Offset, place.Length)));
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
        string directory = Path.GetDirectoryName(file.Path)!,
            lockFile = file.Path + ".lock";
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

    private static UInt128 Key(string path) =>
        MemoryMarshal.Read<UInt128>(SHA256.HashData(MemoryMarshal.AsBytes(path.AsSpan())));

    private void Note(string? path, long offset, int length, bool seen)
    {
        end = offset + length;
        if (path is not null)
        {
            UInt128 key = Key(path);
            hasDeadLines |= places.ContainsKey(key);
            places[key] = (offset, length, seen);
        }
    }

    private byte[] ReadAt(long offset, int length)
    {
        byte[] bytes = new byte[length];
        RandomAccess.Read(handle, bytes, offset);
        return bytes;
    }
}
