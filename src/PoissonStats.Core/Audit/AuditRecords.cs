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
        Dictionary<string, JournalLine> files = CurrentRecords.Read(directory, line => line, warn);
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

        double[] qValues = tally.QValues;
        List<AuditRecord> records = [];
        for (int i = 0; i < outcomes.Count; i++)
        {
            double? q = i < qValues.Length ? qValues[i] : null;
            records.Add(Describe(outcomes[i].Path, outcomes[i].Outcome, q, qValues.Length, falseDiscoveryRate));
        }

        return [.. records];
    }

    /// <summary>Adds what only the records of all shards together can tell.</summary>
    internal static AuditSummary Conclude(AuditSummary summary)
    {
        const double Rate = AuditOptions.DefaultFalseDiscoveryRate;
        static AuditTally.Entry[] Entries(JournalLine line) => Array.ConvertAll(line.Datasets!, AuditTally.Entry.Of);

        var files = CurrentRecords.Read(summary.OutputDirectory, Entries, warn: _ => { });
        var tally = new AuditTally(files.Values.SelectMany(entries => entries));
        string warning = $"{tally.DrawsWarning(Rate)} {tally.FailureWarning}".Trim();
        return summary with
        {
            Flagged = tally.QValues.Count(q => q <= Rate),
            Warning = warning.Length > 0 ? warning : null,
        };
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
