using PoissonStats.Audit;
using PoissonStats.Common;
using PoissonStats.Numerics;

namespace PoissonStats;

/// <summary>Reads an audit's records and corrects their p-values for the number of fits.</summary>
public static class AuditRecords
{
    /// <summary>The records of all shards, worst first and the failed ones last.</summary>
    /// <param name="directory">The audit's output directory.</param>
    /// <param name="falseDiscoveryRate">The expected share of good fits among the flagged ones.</param>
    /// <param name="warn">
    /// Told of missing or unfinished shards, damaged lines and p-values too coarse for the rate.
    /// </param>
    /// <exception cref="CountDataException">The directory holds no audit that this version can read.</exception>
    public static IReadOnlyList<AuditRecord> Read(string directory, double falseDiscoveryRate, Action<string> warn)
    {
        Arguments.Require(
            falseDiscoveryRate is > 0 and < 1,
            $"FalseDiscoveryRate is {falseDiscoveryRate}, but must lie between 0 and 1."
        );
        Dictionary<string, JournalLine> files = Current(directory, line => line, warn);
        if (files.Values.DistinctBy(line => line.Options).Skip(1).Any())
        {
            warn(
                $"{directory}: the records were made with different options or module versions. "
                    + $"Audit the whole archive again with one set."
            );
        }

        var outcomes = files
            .SelectMany(file => file.Value.Datasets!.Select(outcome => (Path: file.Key, Outcome: outcome)))
            .OrderBy(entry => entry.Outcome.Log10PValue ?? 1)
            .ThenBy(entry => entry.Path, StringComparer.Ordinal)
            .ToList();
        var tally = new AuditTally(outcomes.Select(entry => AuditTally.Entry.Of(entry.Outcome)));
        if (tally.DrawsWarning(falseDiscoveryRate) is { } warning)
        {
            warn(warning);
        }

        double[] q = tally.QValues;
        return
        [
            .. outcomes.Select(
                (entry, i) =>
                    Describe(entry.Path, entry.Outcome, i < q.Length ? q[i] : null, q.Length, falseDiscoveryRate)
            ),
        ];
    }

    /// <summary>Adds what only the records of all shards together can tell.</summary>
    internal static AuditSummary Conclude(AuditSummary summary)
    {
        var tally = new AuditTally(
            Current(summary.OutputDirectory, line => Array.ConvertAll(line.Datasets!, AuditTally.Entry.Of), _ => { })
                .Values.SelectMany(entries => entries)
        );
        return summary with
        {
            Flagged = tally.QValues.Count(q => q <= AuditOptions.DefaultFalseDiscoveryRate),
            Warning = $"{tally.DrawsWarning(AuditOptions.DefaultFalseDiscoveryRate)} {tally.FailureWarning}".Trim()
                is { Length: > 0 } warning
                ? warning
                : null,
        };
    }

    private static Dictionary<string, T> Current<T>(string directory, Func<JournalLine, T> keep, Action<string> warn)
    {
        try
        {
            JournalFile[] files = JournalFile.In(directory);
            if (files.Length == 0 || files.Any(file => file.ShardCount != files[0].ShardCount))
            {
                throw new CountDataException(
                    "NotAnAudit",
                    $"{directory}: it holds "
                        + $"{(files.Length == 0 ? "no audit records" : "audits with different numbers of shards")}.",
                    Remedy.NameOneAudit
                );
            }

            int[] missing = [.. Enumerable.Range(0, files[0].ShardCount).Except(files.Select(file => file.Shard))];
            if (missing.Length > 0)
            {
                warn(
                    $"{directory}: {missing.Length} of {files[0].ShardCount} shards "
                        + $"{(missing.Length == 1 ? "is" : "are")} missing ({string.Join(", ", missing.Take(20))}), "
                        + $"so the records and their corrections cover only part of the archive."
                );
            }

            Dictionary<string, T> current = [];
            Array.ForEach(files, file => Add(file, current, keep, warn));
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

    private static void Add<T>(
        JournalFile file,
        Dictionary<string, T> current,
        Func<JournalLine, T> keep,
        Action<string> warn
    )
    {
        bool finished = false;
        int number = 0,
            damaged = 0,
            firstDamaged = 0;
        foreach (var (line, _, _) in file.Read())
        {
            number++;
            finished = line?.Event == JournalLine.Finished;
            firstDamaged = line is null && damaged++ == 0 ? number : firstDamaged;
            if (line?.Path is not null)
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

    private static AuditRecord Describe(string path, DatasetOutcome outcome, double? q, int fits, double rate)
    {
        var record = new AuditRecord(path, outcome.Name) { Status = AuditStatus.Failed, Message = outcome.Message };
        if (outcome.Log10PValue is not { } log10)
        {
            return record;
        }

        var p = new Probability(Math.Min(0, log10 * Math.Log(10)));
        Probability global = Trials.AtLeast(p, fits, 1);
        return record with
        {
            Status = AuditStatus.Done,
            FitStatistic = Enum.TryParse(outcome.FitStatistic, out FitStatistic statistic) ? statistic : null,
            Bins = outcome.Bins,
            DegreesOfFreedom = outcome.DegreesOfFreedom,
            TotalCounts = outcome.TotalCounts,
            CStat = outcome.CStat,
            PValue = p.Value,
            Log10PValue = log10,
            Sigma = p.Sigma,
            IsUpperBound = outcome.BeatAllDraws(),
            Verdict = outcome.Verdict,
            GlobalPValue = global.Value,
            GlobalSigma = global.Sigma,
            QValue = q,
            Flagged = q <= rate,
            Preview = outcome.Preview?.ToData(outcome.Name),
        };
    }
}
