using PoissonStats.Common;

namespace PoissonStats.Audit;

/// <summary>The q-values of an audit's fits, and what they leave out.</summary>
internal sealed class AuditTally
{
    private readonly List<Entry> judged = [];
    private readonly int failed;
    private readonly string? firstFailure;

    public AuditTally(IEnumerable<Entry> entries)
    {
        foreach (Entry entry in entries)
        {
            if (entry.Failure is null)
            {
                judged.Add(entry);
                continue;
            }

            failed++;
            if (firstFailure is null || string.CompareOrdinal(entry.Failure, firstFailure) < 0)
            {
                firstFailure = entry.Failure;
            }
        }

        judged.Sort((a, b) => a.Log10PValue.CompareTo(b.Log10PValue));
        QValues = BenjaminiHochberg([.. judged.Select(entry => entry.Log10PValue)]);
    }

    /// <summary>For the fits that were judged, worst first.</summary>
    public double[] QValues { get; }

    public string? FailureWarning =>
        failed switch
        {
            0 => null,
            1 => $"1 dataset could not be judged: {firstFailure}",
            _ => Advice.After($"{failed} datasets could not be judged.", Remedy.ReadRecords)
                + $" For one: {firstFailure}",
        };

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

    public string? DrawsWarning(double falseDiscoveryRate)
    {
        int coarse = QValues.Where((q, i) => q > falseDiscoveryRate && judged[i].BeatAllDraws).Count();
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

    /// <summary>As little of a dataset's outcome as the tally needs.</summary>
    public readonly record struct Entry(double Log10PValue, bool BeatAllDraws, string? Failure)
    {
        public static Entry Of(DatasetOutcome outcome) =>
            outcome.Log10PValue is { } log
                ? new(log, outcome.BeatAllDraws(), null)
                : new(0, false, outcome.Message ?? outcome.Name);
    }
}
