using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace PoissonStats.Tests;

// The expected frequencies are the closed-form masses, through MathNet's log-gamma function.
public class SamplingTests
{
    private const int Draws = 300_000;

    [Theory]
    [InlineData(0.01)]
    [InlineData(0.9)]
    [InlineData(9.99)]
    [InlineData(10)]
    [InlineData(33.3)]
    [InlineData(170)]
    [InlineData(12345.6)]
    [InlineData(1e9)]
    public void PoissonDrawsFollowTheirDistribution(double mean)
    {
        var random = new RandomStream(1);
        AssertFollows(() => Sampling.Poisson(random, mean), k => k * Math.Log(mean) - mean - LogFactorial(k), mean);
    }

    [Theory]
    [InlineData(1, 0.3)]
    [InlineData(19, 0.5)]
    [InlineData(20, 0.5)]
    [InlineData(40, 0.9)]
    [InlineData(400, 0.43)]
    [InlineData(1e9, 3e-9)]
    [InlineData(1e9, 2e-8)]
    [InlineData(3e9, 0.6)]
    public void EachBinOfAMultinomialIsBinomial(double total, double p)
    {
        var random = new RandomStream(2);
        double[] weights = [7 * (1 - p) / 3, 7 * p, 14 * (1 - p) / 3],
            counts = new double[3];
        double Draw()
        {
            Sampling.Multinomial(random, total, weights, counts);
            return counts[1];
        }

        double LogMass(double k) =>
            k > total
                ? double.NegativeInfinity
                : LogFactorial(total)
                    - LogFactorial(k)
                    - LogFactorial(total - k)
                    + k * Math.Log(p)
                    + (total - k) * SpecialFunctions.Log1p(-p);
        AssertFollows(Draw, LogMass, total * p);
    }

    [Fact]
    public void AMeanOfOneMillionthGivesItsRareCounts()
    {
        var random = new RandomStream(3);
        double total = 0;
        for (int i = 0; i < 100_000_000; i++)
        {
            total += Sampling.Poisson(random, 1e-6);
        }

        Assert.InRange(total, 65, 135);
    }

    [Fact]
    public void AMultinomialKeepsItsTotalAndLeavesWeightlessBinsEmpty()
    {
        var random = new RandomStream(4);
        for (int trial = 0; trial < 500; trial++)
        {
            double[] weights =
                [.. Enumerable.Range(0, 30).Select(i => i % 3 == 1 ? Math.Exp(20 * random.NextNormal()) : 0)],
                counts = new double[30];
            double total = Math.Floor(Math.Pow(10, 14 * random.NextDouble())) - 1;
            Sampling.Multinomial(random, total, weights, counts);
            Assert.Equal(total, counts.Sum());
            Assert.All(counts.Zip(weights), bin =>
                Assert.True(DataChecks.IsCount(bin.First) && (bin.Second > 0 || bin.First == 0))
            );
        }
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void ImpossibleMeansAreRefused(double mean)
    {
        Assert.ThrowsAny<ArgumentException>(() => Sampling.Poisson(new RandomStream(1), mean));
        Assert.ThrowsAny<ArgumentException>(() =>
            Sampling.Multinomial(new RandomStream(1), 5, [3, mean], new double[2])
        );
    }

    [Fact]
    public void TheFirstNumbersOfNeighbouringStreamsAreIndependentNormals()
    {
        double[] z = [.. Enumerable.Range(0, Draws).Select(i => new RandomStream(i / 500, i % 500).NextNormal())];
        double error = 4 / Math.Sqrt(Draws);
        Assert.Equal(Draws, z.Distinct().Count());
        Assert.Equal(0, z.Average(), error);
        Assert.Equal(1, z.Average(x => x * x), error * Math.Sqrt(2));
        Assert.Equal(3, z.Average(x => x * x * x * x), error * Math.Sqrt(96));
        Assert.Equal(0, z.Zip(z.Skip(1), (x, y) => x * y).Average(), error);
    }

    [Fact]
    public void TheSeedOfDataDependsOnTheCountsAndTheirOrder()
    {
        long seed = Seeds.FromData(CountData.Create([1, 0, 2]));
        Assert.Equal(seed, Seeds.FromData(CountData.Create([1, 0, 2], name: "other")));
        Assert.NotEqual(seed, Seeds.FromData(CountData.Create([2, 0, 1])));
    }

    private static double LogFactorial(double k) => SpecialFunctions.GammaLn(k + 1);

    // Pearson's test on cells that each expect at least 300 draws.
    private static void AssertFollows(Func<double> draw, Func<double, double> logMass, double mean)
    {
        double reach = 8 * Math.Sqrt(mean) + 10,
            first = Math.Max(Math.Floor(mean - reach), 0);
        var seen = new int[(int)(2 * reach)];
        for (int i = 0; i < Draws; i++)
        {
            seen[(int)(draw() - first)]++;
        }

        double chi2 = 0,
            observed = 0,
            expected = 0,
            left = Draws;
        int cells = 0;
        for (int k = 0; k < seen.Length; k++)
        {
            double share = Draws * Math.Exp(logMass(first + k));
            (observed, expected, left) = (observed + seen[k], expected + share, left - share);
            if ((expected >= 300 && left >= 300) || k == seen.Length - 1)
            {
                chi2 += Math.Pow(observed - expected, 2) / expected;
                (observed, expected, cells) = (0, 0, cells + 1);
            }
        }

        Assert.InRange(ChiSquared.CDF(cells - 1, chi2), 0.0005, 0.9995);
    }
}
