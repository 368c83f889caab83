using MathNet.Numerics.Distributions;

namespace PoissonStats.Tests;

public class CountSimulationTests
{
    // Expected values: the Poisson mean and variance, within 4.5 standard errors.
    [Theory]
    [InlineData(1e-6, 20_000_000)]
    [InlineData(0.3, 100_000)]
    [InlineData(30, 100_000)]
    [InlineData(1e9, 100_000)]
    public void PoissonDrawsHaveTheirMoments(double mean, int draws)
    {
        var random = new RandomStream(1);
        double sum = 0,
            squares = 0;
        for (int i = 0; i < draws; i++)
        {
            double excess = Sampling.Poisson(random, mean) - mean;
            (sum, squares) = (sum + excess, squares + (excess * excess));
        }

        Assert.Equal(0, sum / draws, 4.5 * Math.Sqrt(mean / draws));
        Assert.Equal(mean, squares / draws, 4.5 * Math.Sqrt((mean + (2 * mean * mean)) / draws));
    }

    // Expected values: MathNet's Poisson and binomial probabilities.
    [Theory]
    [InlineData(2)]
    [InlineData(12)]
    [InlineData(300)]
    public void DrawsFollowTheExactProbabilities(int mean)
    {
        var random = new RandomStream(2);
        double[] counts = new double[3];
        AssertFollows(k => Poisson.PMF(mean, k), () => Sampling.Poisson(random, mean));
        AssertFollows(
            k => Binomial.PMF(0.25, 4 * mean, k),
            () =>
            {
                Sampling.Multinomial(random, 4 * mean, [1, 2, 5], counts);
                return counts[1];
            }
        );
    }

    [Fact]
    public void MultinomialKeepsAHugeTotal()
    {
        double[] counts = new double[4];
        Sampling.Multinomial(new RandomStream(3), 2e9, [1e9, 0, 1e-6, 1e9], counts);
        Assert.Equal((2e9, 0), (counts.Sum(), counts[1]));
        Assert.Equal(1e9, counts[0], 4.5 * Math.Sqrt(5e8));
    }

    [Fact]
    public void DrawsAreRegroupedByTheirRule()
    {
        CountData grouped = Binner.Apply(Draws.PowerLaw(300, 1, 1), new() { MinimumCounts = 5 }),
            draw = new CountSimulation(grouped).Draw(9);
        Assert.True(draw.Counts.Min() >= 5);
        Assert.NotEqual(grouped.Channels.GroupStart, draw.Channels.GroupStart);
        Near.Relative(300, draw.Model.Sum(), 1e-12);
    }

    [Fact]
    public void FlatBackgroundStaysFlatUnderUnequalGroups()
    {
        double[] ones = [.. Enumerable.Repeat(1.0, 60)];
        CountData data = CountData.Create([.. ones.Select((_, i) => i < 10 ? 50.0 : 1)], ones) with
        {
            BackgroundCounts = ones,
            BackgroundScale = ones,
        };
        CountData grouped = Binner.Apply(data, new() { MinimumCounts = 50 });
        Assert.Equal([.. Enumerable.Repeat(1.0, 10), 50], BackgroundPool.Pooled(grouped));
    }

    private static void AssertFollows(Func<int, double> probability, Func<double> draw)
    {
        const int Total = 100_000;
        var seen = Enumerable.Range(0, Total).Select(_ => (int)draw()).ToLookup(k => k);
        double[] terms =
        [
            .. Enumerable
                .Range(0, 1000)
                .Where(k => Total * probability(k) > 10)
                .Select(k => Math.Pow(seen[k].Count() - (Total * probability(k)), 2) / (Total * probability(k))),
        ];
        Assert.True(ChiSquared.CDF(terms.Length, terms.Sum()) < 0.9999);
    }
}
