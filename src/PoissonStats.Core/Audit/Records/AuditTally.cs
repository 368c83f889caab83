using PoissonStats.Common;

namespace PoissonStats.Audit.Records;

/// <summary>
/// The q-values of an audit's fits, what they leave out, and how the flags differ from the run before.
/// </summary>
internal sealed class AuditTally
{
    private readonly Standing[] all;

    private readonly double rate;
    private readonly Ranking now;
    private readonly Ranking before;

    public AuditTally(IEnumerable<Standing> standings, double falseDiscoveryRate)
    {
        all = [.. standings];

        rate = falseDiscoveryRate;
        now = new(all.Select(standing => standing.Now));
        before = new(all.Select(standing => standing.Before));
    }

    /// <summary>The number of fits that count.</summary>
    public int Fits => now.Count;

    public int Flagged => all.Count(IsFlagged);

    public int New => all.Count(standing => standing.IsNew);

    public int NewlyFailed =>
        all.Count(standing => standing.Failure is not null && (standing.IsNew || standing.Before is not null));

    /// <summary>Benjamini and Hochberg (1995): qᵢ is the least N pⱼ / j over j ≥ i.</summary>
    public static double[] BenjaminiHochberg(double[] ascendingLog10P)
    {
        double[] q = new double[ascendingLog10P.Length];
        double least = 1;
        for (int i = q.Length - 1; i >= 0; i--)
        {
            double p = Math.Pow(10, ascendingLog10P[i]);
            least = Math.Min(least, p * q.Length / (i + 1));
            q[i] = least;
        }

        return q;
    }

    public double? QValue(Standing standing) => now.QValue(standing.Now);

    public bool IsFlagged(Standing standing) => QValue(standing) <= rate;

    public int Count(AuditChange change) => all.Count(standing => ChangeOf(standing) == change);

    public AuditChange ChangeOf(Standing standing)
    {
        bool wasFlagged = before.QValue(standing.Before) <= rate;
        return standing switch
        {
            { Presence: Presence.Missing } => AuditChange.Missing,
            { Presence: Presence.Stale } => AuditChange.Unchanged,
            _ when IsFlagged(standing) && !wasFlagged => AuditChange.NewlyFlagged,
            { Now: not null } when wasFlagged && !IsFlagged(standing) => AuditChange.Cleared,
            { IsNew: true } => AuditChange.New,
            _ => standing.Now == standing.Before ? AuditChange.Unchanged : AuditChange.Changed,
        };
    }

    public string? FailureWarning()
    {
        string[] failures = [.. all.Select(standing => standing.Failure).OfType<string>()];
        string? first = failures.Min(StringComparer.Ordinal);
        return failures.Length switch
        {
            0 => null,
            1 => $"1 dataset could not be judged: {first}",
            _ => Advice.After($"{failures.Length} datasets could not be judged.", Remedy.ReadRecords)
                + $" For one: {first}",
        };
    }

    public string? DrawsWarning()
    {
        int coarse = all.Count(standing => standing.BeatAllDraws && QValue(standing) > rate);
        if (coarse == 0)
        {
            return null;
        }

        return Advice.After(
            $"{Plural.Of(coarse, "fit was", "fits were")} worse than every simulation, "
                + $"but the draws were too few for a flag at this false discovery rate.",
            Remedy.SimulateThoseFits
        );
    }

    private sealed class Ranking
    {
        private readonly double[] logs;
        private readonly double[] qValues;

        public Ranking(IEnumerable<double?> log10PValues)
        {
            logs = [.. log10PValues.OfType<double>().Order()];
            qValues = BenjaminiHochberg(logs);
        }

        public int Count => logs.Length;

        // Equal p-values have one q-value.
        public double? QValue(double? log10P) => log10P is { } log ? qValues[Array.BinarySearch(logs, log)] : null;
    }
}
