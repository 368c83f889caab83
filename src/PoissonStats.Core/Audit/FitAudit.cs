using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using PoissonStats.Common;

namespace PoissonStats.Audit;

/// <summary>Judges the files of one shard of an archive on all cores, taking up where an earlier run stopped.</summary>
internal static class FitAudit
{
    public static AuditSummary Run(AuditOptions options)
    {
        options.Judge.Check();
        Arguments.Require(
            options.Shard >= 0 && options.Shard < options.ShardCount,
            $"Shard is {options.Shard}, but with ShardCount {options.ShardCount} it must be from 0 to "
                + $"{options.ShardCount - 1}."
        );
        (int all, int own) = CountFiles(options);
        if (all == 0)
        {
            string roots = string.Join(", ", options.Roots);
            throw new CountDataException(
                "NothingToAudit",
                $"{roots}: no file matches '{options.Filter}'.",
                Remedy.CheckFilter
            );
        }

        try
        {
            using var journal = new Journal(JournalFile.Of(options.OutputDirectory, options.Shard, options.ShardCount));
            AuditSummary summary = JudgeAll(options, journal, new FileAuditor(options, all), own);
            journal.Finish();
            return options.ShardCount == 1 ? AuditRecords.Conclude(summary) : summary;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new CountDataException(
                "AuditWriteFailed",
                $"{options.OutputDirectory}: the records cannot be written ({fault.Message}). Those so far are kept; "
                    + $"mend the cause and run again to go on.",
                fault
            );
        }
    }

    private static bool IsInShard(ArchiveEntry entry, AuditOptions options) =>
        entry.Shard(options.ShardCount) == options.Shard;

    private static (int All, int InShard) CountFiles(AuditOptions options)
    {
        int all = 0;
        int inShard = 0;
        foreach (ArchiveEntry entry in ArchiveWalk.Of(options))
        {
            options.Cancellation.ThrowIfCancellationRequested();
            all++;
            inShard += IsInShard(entry, options) ? 1 : 0;
        }

        return (all, inShard);
    }

    private static AuditSummary JudgeAll(AuditOptions options, Journal journal, FileAuditor auditor, int files)
    {
        int visited = 0;
        int done = 0;
        int reused = 0;
        int failed = 0;
        var companions = new Companions();
        ForEachInShard(options, entry =>
        {
            int reached = Interlocked.Increment(ref visited);
            options.Progress?.Invoke((double)reached / files);
            if (entry.Fault is null && companions.Includes(entry.Path))
            {
                return;
            }

            (JournalLine record, bool stands) = FindOrJudge(entry, journal, auditor);
            if (record.Datasets!.Any(dataset => dataset.Log10PValue is null))
            {
                Interlocked.Increment(ref failed);
            }
            else if (stands)
            {
                Interlocked.Increment(ref reused);
            }
            else
            {
                Interlocked.Increment(ref done);
            }
        });

        return new AuditSummary(options.OutputDirectory)
        {
            Done = done,
            Reused = reused,
            Failed = failed,
        };
    }

    private static (JournalLine Record, bool Reused) FindOrJudge(
        ArchiveEntry entry,
        Journal journal,
        FileAuditor auditor
    )
    {
        if (journal.Find(entry.Path) is { } earlier && auditor.StillStands(earlier))
        {
            return (earlier, true);
        }

        JournalLine record = auditor.Judge(entry);
        journal.Append(record);
        return (record, false);
    }

    private static void ForEachInShard(AuditOptions options, Action<ArchiveEntry> visit)
    {
        var entries = Partitioner.Create(
            ArchiveWalk.Of(options).Where(entry => IsInShard(entry, options)),
            EnumerablePartitionerOptions.NoBuffering
        );
        var parallel = new ParallelOptions
        {
            MaxDegreeOfParallelism = options.Threads > 0 ? options.Threads : Environment.ProcessorCount,
            CancellationToken = options.Cancellation,
        };
        try
        {
            Parallel.ForEach(entries, parallel, visit);
        }
        catch (AggregateException faults)
        {
            ExceptionDispatchInfo.Throw(faults.InnerExceptions[0]);
        }
    }
}
