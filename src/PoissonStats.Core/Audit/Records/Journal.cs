using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Microsoft.Win32.SafeHandles;
using PoissonStats.Formats;

namespace PoissonStats.Audit.Records;

/// <summary>
/// One run's exclusive hold on a shard's records. Lines are only appended, each in one write, so a kill or a full disk
/// can tear only the last, which the next run cuts off. Memory holds each record's place, not the record.
/// </summary>
internal sealed class Journal : IDisposable
{
    private readonly JournalFile file;
    private readonly JournalLine start;
    private readonly ShardHold hold;
    private readonly SafeFileHandle handle;
    private readonly Dictionary<UInt128, Place> places = [];
    private long end;
    private bool hasDeadLines;
    private bool isTorn;

    /// <param name="file">The shard's file.</param>
    /// <param name="about">What the lines of the run's start and end say of it.</param>
    /// <param name="cancellation">Stops the wait for a run that may have died.</param>
    public Journal(JournalFile file, JournalLine about, CancellationToken cancellation = default)
    {
        this.file = file;
        Directory.CreateDirectory(file.Directory);
        JournalFile.RequireShardCount(file.Directory, file.ShardCount);
        hold = new(file.Path, cancellation);
        try
        {
            (int run, JournalLine? last) = File.Exists(file.Path) ? NoteEarlierLines() : (0, null);
            handle = File.OpenHandle(
                file.Path,
                FileMode.OpenOrCreate,
                FileAccess.ReadWrite,
                FileShare.ReadWrite | FileShare.Delete
            );
            RandomAccess.SetLength(handle, end);

            // A run that was cut short goes on, and so does a job that another of its tasks has to complete.
            bool isOver = last is { Event: JournalLine.Finished } && (about.Job is null || about.Job != last.Job);
            run = isOver || run == 0 ? run + 1 : run;
            start = about with { Event = JournalLine.Started, Run = run, Time = DateTime.UtcNow };
            Append(start);
        }
        catch
        {
            handle?.Dispose();
            hold.Dispose();
            throw;
        }
    }

    public JournalLine? Find(string path)
    {
        lock (places)
        {
            return places.TryGetValue(Key(path), out Place place) ? ParseAt(place) : null;
        }
    }

    /// <summary>How a record's file stood before this run.</summary>
    public EarlierState? BeforeRun(JournalLine? line) => line?.Run == start.Run ? line.Before : EarlierState.Of(line);

    public void Drop(string path)
    {
        lock (places)
        {
            hasDeadLines |= places.Remove(Key(path));
        }
    }

    /// <summary>Makes a line the record of its file in this run. If it differs, it remembers the earlier one.</summary>
    public void Put(JournalLine line, JournalLine? earlier)
    {
        if (line != earlier)
        {
            Append(line with { Version = JournalLine.CurrentVersion, Run = start.Run, Before = BeforeRun(earlier) });
            return;
        }

        lock (places)
        {
            UInt128 key = Key(line.Path!);
            places[key] = places[key] with { Seen = true };
        }
    }

    /// <summary>
    /// Marks the records that the run has not come across, or drops them, and marks the run as finished. Replaced lines
    /// go, by swapping in a new file.
    /// </summary>
    public void Finish(RunCounts counts, bool prune)
    {
        foreach (Place place in places.Values.Where(place => !place.Seen).ToList())
        {
            JournalLine absent = ParseAt(place)!;
            if (!KeepAbsent(absent, counts, prune))
            {
                Drop(absent.Path!);
            }
        }

        var finished = start with { Event = JournalLine.Finished, Time = DateTime.UtcNow, Fates = counts.ToStored() };
        if (hasDeadLines)
        {
            Rewrite(finished);
            return;
        }

        Append(finished);
        RandomAccess.FlushToDisk(handle);
    }

    public void Dispose()
    {
        handle.Dispose();
        hold.Dispose();
    }

    private static UInt128 Key(string path)
    {
        byte[] hash = SHA256.HashData(MemoryMarshal.AsBytes(path.AsSpan()));
        return MemoryMarshal.Read<UInt128>(hash);
    }

    private bool KeepAbsent(JournalLine earlier, RunCounts counts, bool prune)
    {
        string name = earlier.RelativePath ?? earlier.Path!;

        // A folder has a record only while it cannot be listed.
        if (Directory.Exists(earlier.Path) && !earlier.HasResult())
        {
            return false;
        }

        if (prune)
        {
            counts.Add(Fate.Pruned, name);
            return false;
        }

        // What was stale already, and lies outside this archive too, is no concern of this run.
        bool isOurs = earlier.Presence != Presence.Stale || ArchivePaths.IsWithin(earlier.Path!, start.Archive!);
        bool isMissing = isOurs && !ArchivePaths.IsFile(earlier.Path!);
        counts.Add(isMissing ? Fate.Missing : Fate.Stale, name);
        if (isMissing && BeforeRun(earlier)?.Presence != Presence.Missing)
        {
            counts.Add(Fate.NewlyMissing, name);
        }

        Put(earlier with { Presence = isMissing ? Presence.Missing : Presence.Stale }, earlier);
        return true;
    }

    private void Append(JournalLine line)
    {
        byte[] bytes = line.ToBytes();
        lock (places)
        {
            if (isTorn)
            {
                throw new IOException("An earlier line could not be written.");
            }

            RequireSoleWriter(RandomAccess.GetLength(handle));
            isTorn = true;
            RandomAccess.Write(handle, bytes, end);
            isTorn = false;
            Note(line.Path, end, bytes.Length, seen: true);
        }
    }

    private void Rewrite(JournalLine finished)
    {
        void WriteLines(FileStream copy)
        {
            foreach (Place place in places.Values)
            {
                copy.Write(ReadAt(place));
            }

            copy.Write(finished.ToBytes());
            copy.Flush(flushToDisk: true);
        }

        // The name is fixed, so that the draft of a run that was killed goes too.
        string draft = file.Path + ".tmp";
        try
        {
            File.Delete(draft);
            OutputFile.WriteDraft(draft, file.Path, WriteLines);
            handle.Dispose();
            RequireSoleWriter(new FileInfo(file.Path).Length);
            File.Move(draft, file.Path, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    // The last guard, for a run that was taken for dead while it was only stopped.
    private void RequireSoleWriter(long length)
    {
        if (length != end)
        {
            throw hold.Taken();
        }
    }

    private (int Run, JournalLine? Last) NoteEarlierLines()
    {
        (int Run, JournalLine? Last) state = (0, null);
        foreach (var (line, offset, length) in file.Read())
        {
            hasDeadLines |= line is null;
            Note(line?.Path, offset, length, seen: false);
            state = (Math.Max(state.Run, line?.Run ?? 0), line);
        }

        return state;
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
