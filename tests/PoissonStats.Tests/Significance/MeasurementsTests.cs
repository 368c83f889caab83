using MathNet.Numerics.Statistics;

namespace PoissonStats.Tests;

public class MeasurementsTests
{
    // Bonamente (2019), the two O VIII lines of PG 1116+215.
    [Fact]
    public void SumsThePapersLines()
    {
        var sum = Measurements.Merge([-31.4, -13.6], [6.0, 5.6]);
        Assert.Equal(-45.0, sum.Value, 1e-12);
        Assert.Equal(8.2, sum.Uncertainty, 0.05);
        Assert.Equal(5.5, sum.Sigma.Value, 0.05);
    }

    [Fact]
    public void WeightsByInverseVarianceAndNoticesDisagreement()
    {
        var mean = Measurements.Merge([10, 15], [1, 2], MergeMethod.WeightedMean);
        Assert.Equal(11, mean.Value, 1e-12);
        Assert.Equal(Math.Sqrt(0.8), mean.Uncertainty, 1e-12);
        Assert.Null(mean.Warning);
        Assert.Contains("disagree", Measurements.Merge([10, 25], [1, 2], MergeMethod.WeightedMean).Warning);
    }

    [Fact]
    public void FollowsMighellsFormula()
    {
        Assert.Equal(2 / 1.75, Measurements.Merge([0, 1, 3], null, MergeMethod.PoissonMean).Value, 1e-12);
        Assert.Contains("upper limit", Measurements.Merge([0, 0], null, MergeMethod.PoissonMean).Warning);
        Assert.Contains("one Poisson mean", Measurements.Merge([1, 100, 200], null, MergeMethod.PoissonMean).Warning);
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(3)]
    [InlineData(30)]
    [InlineData(1000)]
    public void PoissonMeanIsUnbiasedAndScattersAsStated(double truth)
    {
        const int Repeats = 2000;
        var random = new RandomStream(5);
        MergedMeasurement[] results =
        [
            .. Enumerable
                .Range(0, Repeats)
                .Select(_ =>
                    Measurements.Merge(
                        [.. Enumerable.Range(0, 200).Select(_ => Sampling.Poisson(random, truth))],
                        null,
                        MergeMethod.PoissonMean
                    )
                ),
        ];
        (double mean, double scatter) = results.Select(result => result.Value).MeanStandardDeviation();
        Assert.Equal(truth, mean, 4 * scatter / Math.Sqrt(Repeats));
        Near.Relative(scatter, results.Average(result => result.Uncertainty), 4 / Math.Sqrt(2 * Repeats));
    }

    [Fact]
    public void NamesTheBadMeasurement()
    {
        Assert.Contains(
            "Measurement 2",
            Assert.Throws<CountDataException>(() => Measurements.Merge([1, 2], [1, 0])).Message
        );
        Assert.Equal(
            "NotCounts",
            Assert.Throws<CountDataException>(() => Measurements.Merge([1.5], null, MergeMethod.PoissonMean)).ErrorId
        );
        Assert.Equal(
            "UnequalLengths",
            Assert.Throws<CountDataException>(() => Measurements.Merge([1, 2], [1])).ErrorId
        );
    }
}
