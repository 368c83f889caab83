using PoissonStats.Common;

namespace PoissonStats.Audit;

/// <summary>Collects the latest record of each audited file from all shards, and warns of what is missing.</summary>
internal static class CurrentRecords
{
    /// <summary>What <paramref name="keep"/> takes from each record, by the path of its file.</summary>
    public static Dictionary<string, T> Read<T>(string directory, Func<JournalLine, T> keep, Action<string> warn)
    {
        try
        {
            JournalFile[] files = JournalFile.In(directory);
            RequireOneAudit(files, directory);
            WarnOfMissingShards(files, directory, warn);
            Dictionary<string, T> current = [];
            foreach (JournalFile file in files)
            {
                Add(file, current, keep, warn);
            }

            return current;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new CountDataException(
                "NotAnAudit",
                $"{directory}: the records cannot be read. {fault.Message}",
                fault
            );
        }
    }

    private static void RequireOneAudit(JournalFile[] files, string directory)
    {
        if (files.Length == 0 || files.Any(file => file.ShardCount != files[0].ShardCount))
        {
            string content = files.Length == 0 ? "no audit records" : "audits with different numbers of shards";
            throw new CountDataException("NotAnAudit", $"{directory}: it holds {content}.", Remedy.NameOneAudit);
        }
    }

    private static void WarnOfMissingShards(JournalFile[] files, string directory, Action<string> warn)
    {
        int shards = files[0].ShardCount;
        int[] missing = [.. Enumerable.Range(0, shards).Except(files.Select(file => file.Shard))];
        if (missing.Length > 0)
        {
            string are = missing.Length == 1 ? "is" : "are";
            string numbers = string.Join(", ", missing.Take(20));
            warn(
                $"{directory}: {missing.Length} of {shards} shards {are} missing ({numbers}), "
                    + $"so the records and their corrections cover only part of the archive."
            );
        }
    }

    private static void Add<T>(
        JournalFile file,
        Dictionary<string, T> current,
        Func<JournalLine, T> keep,
        Action<string> warn
    )
    {
        bool finished = false;
        int number = 0;
        int damaged = 0;
        int? firstDamaged = null;
        foreach (var (line, _, _) in file.Read())
        {
            number++;
            finished = line?.Event == JournalLine.Finished;
            if (line is null)
            {
                damaged++;
                firstDamaged ??= number;
            }
            else if (line.Path is not null)
            {
                current[line.Path] = keep(line);
            }
        }

        if (damaged > 0)
        {
            warn(
                $"{file.Path}: {Plural.Of(damaged, "damaged line was", "damaged lines were")} left out, "
                    + $"starting at line {firstDamaged}. Run the audit again to replace what was lost."
            );
        }

        if (!finished)
        {
            warn($"{file.Path}: this shard has not finished, so its records may be incomplete or out of date.");
        }
    }
}
