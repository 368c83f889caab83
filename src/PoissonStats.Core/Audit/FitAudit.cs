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
        int all = 0,
            own = 0;
        foreach (ArchiveEntry entry in ArchiveWalk.Of(options))
        {
            options.Cancellation.ThrowIfCancellationRequested();
            all++;
            own += entry.Shard(options.ShardCount) == options.Shard ? 1 : 0;
        }

        if (all == 0)
        {
            throw new CountDataException(
                "NothingToAudit",
                $"{string.Join(", ", options.Roots)}: no file matches '{options.Filter}'.",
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

    private static AuditSummary JudgeAll(AuditOptions options, Journal journal, FileAuditor auditor, int files)
    {
        int visited = 0,
            done = 0,
            reused = 0,
            failed = 0;
        var companions = new Companions();
        var entries = Partitioner.Create(
            ArchiveWalk.Of(options).Where(entry => entry.Shard(options.ShardCount) == options.Shard),
            EnumerablePartitionerOptions.NoBuffering
        );
        var parallel = new ParallelOptions
        {
            MaxDegreeOfParallelism = options.Threads > 0 ? options.Threads : Environment.ProcessorCount,
            CancellationToken = options.Cancellation,
        };
        try
        {
            Parallel.ForEach(entries, parallel, entry =>
            {
                options.Progress?.Invoke((double)Interlocked.Increment(ref visited) / files);
                if (entry.Fault is null && companions.Includes(entry.Path))
                {
                    return;
                }

                JournalLine? record = journal.Find(entry.Path);
                bool stands = record is not null && auditor.StillStands(record);
                if (!stands)
                {
                    journal.Append(record = auditor.Judge(entry));
                }

                Interlocked.Increment(
                    ref record!.Datasets!.Any(dataset => dataset.Log10PValue is null)
                        ? ref failed
                        : ref stands ? ref reused : ref done
                );
            });
        }
        catch (AggregateException faults)
        {
            ExceptionDispatchInfo.Throw(faults.InnerExceptions[0]);
        }

        return new AuditSummary(options.OutputDirectory)
        {
            Done = done,
            Reused = reused,
            Failed = failed,
        };
    }
}
