using PoissonStats.Common;
using PoissonStats.Numerics;

namespace PoissonStats.Significance;

/// <summary>A probability that awaits its correction for trials, and what the result inherits from it.</summary>
/// <param name="Name">The spectrum or dataset that it was found in.</param>
/// <param name="Chance">Its local probability, or the global one to solve for.</param>
/// <param name="TrialCount">Null for a line beyond the reach of its simulation, which can still be ranked.</param>
internal sealed record Fluctuation(string? Name, Probability Chance, double? TrialCount)
{
    public bool IsUpperBound { get; init; }

    public string? Warning { get; init; }

    /// <summary>The k-th most significant of each name, in the order in which the names first appear.</summary>
    public static IEnumerable<RankedFluctuation> KthOfEachName(IEnumerable<Fluctuation> candidates, int k)
    {
        foreach (IGrouping<string?, Fluctuation> spectrum in candidates.GroupBy(candidate => candidate.Name))
        {
            Fluctuation[] ranked = [.. spectrum.OrderBy(candidate => candidate.Chance.Log)];
            yield return new RankedFluctuation(spectrum.Key, ranked.Length, ranked.ElementAtOrDefault(k - 1));
        }
    }

    /// <summary>Takes the chance as local, and finds that of k or more such fluctuations in all the trials.</summary>
    public TrialsResult ToGlobal(int k) => Label(Trials.FromLocal(Chance, RequireTrialCount(), k));

    /// <summary>Takes the chance as global, and finds the local one that k fluctuations must reach.</summary>
    public TrialsResult ToLocal(int k) => Label(Trials.FromGlobal(Chance, RequireTrialCount(), k));

    private double RequireTrialCount()
    {
        Arguments.Require(
            TrialCount is not null,
            $"The candidate is beyond the reach of its simulation, which therefore gives no number of trials.",
            Remedy.GiveTrialsOrSimulateMore
        );
        return TrialCount.Value;
    }

    private TrialsResult Label(TrialsResult result) =>
        result with
        {
            Name = Name,
            IsUpperBound = IsUpperBound,
            Warning = Warning,
        };
}
