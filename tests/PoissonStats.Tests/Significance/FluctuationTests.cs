using PoissonStats.Numerics;
using PoissonStats.Significance;

namespace PoissonStats.Tests;

public class FluctuationTests
{
    [Fact]
    public void RanksEachNameApart()
    {
        Fluctuation[] candidates = [Of("b", 0.2), Of(null, 0.5), Of("b", 0.0001), Of("b", 0.003)];
        RankedFluctuation[] ranked = [.. Fluctuation.KthOfEachName(candidates, 2)];
        Assert.Equal([new("b", 3, candidates[3]), new(null, 1, null)], ranked);

        // Bonamente (2019), Table 4.
        Assert.Equal(0.0367, ranked[0].Kth!.ToGlobal(2).GlobalPValue, 4);
    }

    [Fact]
    public void RanksProbabilitiesThatUnderflow()
    {
        Fluctuation[] candidates = [new("a", new Probability(-1000), 10), new("a", new Probability(-2000), 10)];
        Assert.Same(candidates[1], Fluctuation.KthOfEachName(candidates, 1).Single().Kth);
    }

    [Fact]
    public void RanksButDoesNotCorrectOneWithoutTrials()
    {
        Fluctuation beyond = Of("a", 1e-9) with { TrialCount = null };
        Fluctuation second = Of("a", 0.003);
        Assert.Same(second, Fluctuation.KthOfEachName([second, beyond], 2).Single().Kth);
        Assert.Contains("beyond the reach", Assert.Throws<ArgumentException>(() => beyond.ToGlobal(1)).Message);
    }

    [Fact]
    public void HandsItsLabelsToTheResult()
    {
        Fluctuation bound = Of("a", 0.01) with { IsUpperBound = true, Warning = "Careful." };
        foreach (TrialsResult result in new[] { bound.ToGlobal(1), bound.ToLocal(1) })
        {
            Assert.Equal(("a", true, "Careful."), (result.Name, result.IsUpperBound, result.Warning));
        }

        Near.Relative(1 - Math.Pow(0.99, 0.01), bound.ToLocal(1).PValue, 1e-10);
    }

    private static Fluctuation Of(string name, double p) => new(name, Probability.Of(p), 100);
}
