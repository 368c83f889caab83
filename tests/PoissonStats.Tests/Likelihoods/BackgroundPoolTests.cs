namespace PoissonStats.Tests;

public class BackgroundPoolTests
{
    [Fact]
    public void RichBinsKeepTheirCounts() => Assert.Equal([30.0, 25, 400], BackgroundPool.Pooled([30, 25, 400]));

    [Fact]
    public void AFewCountsAreSpreadEvenly()
    {
        Assert.Equal([0.75, 0.75, 0.75, 0.75], BackgroundPool.Pooled([0, 3, 0, 0]));
        Assert.Equal([0.0, 0], BackgroundPool.Pooled([0, 0]));
    }

    [Fact]
    public void ASparseSlopeIsRecoveredWithTheScatterOf25Counts()
    {
        double[] truth = [.. Enumerable.Range(0, 20_000).Select(i => 0.1 + i * 1e-4)],
            counts = new double[truth.Length];
        Sampling.Poisson(new RandomStream(1), truth, counts);
        double[] pooled = BackgroundPool.Pooled(counts);
        Near.Relative(counts.Sum(), pooled.Sum(), 1e-12);
        Assert.InRange(Math.Sqrt(pooled.Zip(truth, (b, t) => Math.Pow(b / t - 1, 2)).Average()), 0.17, 0.23);
    }

    [Fact]
    public void TheTotalMeanAddsTheScaledBackground()
    {
        var data = CountData.Create([1, 2], [1, 3]);
        Assert.Same(data.Model, BackgroundPool.TotalMean(data));
        Assert.Equal(
            [2.0, 3.5],
            BackgroundPool.TotalMean(data with { BackgroundCounts = [4, 0], BackgroundScale = [0.5, 0.25] })
        );
    }
}
