using PoissonStats.Audit;
using PoissonStats.Audit.Records;
using PoissonStats.Common;
using PoissonStats.Numerics;

namespace PoissonStats;

/// <summary>Reads an audit's records and corrects their p-values for the number of fits.</summary>
public static class AuditRecords
{
    /// <summary>The records of all shards: the worst first, then the failed, the missing and the stale ones.</summary>
    /// <param name="directory">The audit's output directory.</param>
    /// <param name="falseDiscoveryRate">The expected share of good fits among the flagged ones.</param>
    /// <param name="warn">
    /// Told of missing files, missing or unfinished shards, damaged lines and p-values too coarse for the rate.
    /// </param>
    /// <exception cref="CountDataException">The directory holds no audit that this version can read.</exception>
    public static IReadOnlyList<AuditRecord> Read(string directory, double falseDiscoveryRate, Action<string> warn)
    {
        Arguments.Require(
            falseDiscoveryRate is > 0 and < 1,
            $"FalseDiscoveryRate is {falseDiscoveryRate}, but must lie between 0 and 1."
        );
        var current = new CurrentRecords<JournalLine>(directory, line => line);
        var unsorted =
            from file in current.Files.Values
            from pair in file.Kept.Datasets!.Zip(Standing.Of(file.Kept))
            select (line: file.Kept, outcome: pair.First, standing: pair.Second.AsOf(file.Run));
        var datasets = unsorted
            .OrderBy(each => each.standing.Presence)
            .ThenBy(each => each.outcome.Log10PValue ?? 1)
            .ThenBy(each => each.line.Path, StringComparer.Ordinal)
            .ToList();
        AuditRun run = current.Run with { Records = datasets.Count };
        var tally = new AuditTally(datasets.Select(each => each.standing), falseDiscoveryRate);
        string?[] warnings = [.. run.Faults, run.Counts.WarningOf(Fate.Missing), tally.DrawsWarning()];
        warnings.OfType<string>().ToList().ForEach(warn);
        return [.. datasets.Select(each => WithVerdict(Describe(each.line, each.outcome, run), each.standing, tally))];
    }

    /// <summary>The summary of the last run, with what only the records of all shards together can tell.</summary>
    internal static AuditSummary Conclude(string directory)
    {
        var current = new CurrentRecords<Standing[]>(directory, Standing.Of);
        AuditRun run = current.Run;
        IEnumerable<Standing> standings = current.Files.Values.SelectMany(
            file => file.Kept,
            (file, standing) => standing.AsOf(file.Run)
        );
        var tally = new AuditTally(standings, AuditOptions.DefaultFalseDiscoveryRate);
        AuditSummary summary = run.Counts.ToSummary(directory);
        string? idle = summary.Files == 0 ? "No file was judged: all were skipped." : null;
        string?[] warnings = [.. run.Faults, tally.DrawsWarning(), tally.FailureWarning(), idle, summary.Warning];
        return summary with
        {
            Flagged = tally.Flagged,
            New = tally.New,
            NewlyFailed = tally.NewlyFailed,
            NewlyFlagged = tally.Count(AuditChange.NewlyFlagged),
            Cleared = tally.Count(AuditChange.Cleared),
            Complete = run.Complete,
            Warning = warnings.Any(text => text is not null) ? string.Join(' ', warnings.OfType<string>()) : null,
        };
    }

    private static AuditRecord Describe(JournalLine line, DatasetOutcome outcome, AuditRun run)
    {
        string path = line.Path!;
        bool isInside = ArchivePaths.IsWithin(path, run.Archive);
        return new AuditRecord(path, outcome.Name)
        {
            Status = outcome.Log10PValue is null ? AuditStatus.Failed : AuditStatus.Done,
            Message = outcome.Message,
            FitStatistic = Enum.TryParse(outcome.FitStatistic, out FitStatistic statistic) ? statistic : null,
            Bins = outcome.Bins,
            DegreesOfFreedom = outcome.DegreesOfFreedom,
            TotalCounts = outcome.TotalCounts,
            CStat = outcome.CStat,
            Log10PValue = outcome.Log10PValue,
            IsUpperBound = outcome.BeatAllDraws(),
            Verdict = outcome.Verdict,
            RelativePath = line.RelativePath ?? (isInside ? ArchivePaths.Below(run.Archive, path) : path),
            Rule = line.Rule,
            Telescope = outcome.Telescope,
            Instrument = outcome.Instrument,
            Expression = outcome.Expression,
            Range = outcome.Range is var (low, high) ? new ResultList<double>([low, high]) : null,
            Unit = outcome.Unit,
            Parameters = new ResultList<FitParameter>([
                .. outcome.Parameters?.Select(own => own.Of(outcome.Name)) ?? [],
            ]),
            EnergyFlux = outcome.EnergyFlux,
            FluxRange = outcome.FluxRange is var (from, to) ? new ResultList<double>([from, to]) : null,
            Cause = outcome.Cause,
            Warning = outcome.Warning,
            JudgedAt = line.Time,
            Stale = line.Presence == Presence.Stale,
            Complete = run.Complete,
            Run = run,
            Import = line.Import,
            Preview = outcome.Preview?.ToData(outcome.Name),
        };
    }

    private static AuditRecord WithVerdict(AuditRecord record, Standing standing, AuditTally tally)
    {
        Probability? p = record.Log10PValue is { } log10 ? new(Math.Min(0, log10 * Math.Log(10))) : null;
        Probability? global = standing.Now is null ? null : Trials.AtLeast(p!.Value, tally.Fits, 1);
        return record with
        {
            PValue = p?.Value,
            Sigma = p?.Sigma,
            GlobalPValue = global?.Value,
            GlobalSigma = global?.Sigma,
            QValue = tally.QValue(standing),
            Flagged = tally.IsFlagged(standing),
            Change = tally.ChangeOf(standing),
        };
    }
}
