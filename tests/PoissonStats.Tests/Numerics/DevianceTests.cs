namespace PoissonStats.Tests;

[Trait("Uses", "Vectors")]
public class DevianceTests
{
    // Expected values: mpmath at 40 digits.
    [Theory]
    [InlineData(1000000001, 1e9, 9.99999999666667e-10)]
    [InlineData(1e12, 1000000001000, 9.99999999333333e-7)]
    [InlineData(3, 2.999, 3.33407425930792e-7)]
    [InlineData(7, 1e-310, 10006.4620456809)]
    [InlineData(0, 2.5, 5)]
    public void BothPathsKeepTheirDigits(double y, double mean, double expected)
    {
        Near.Relative(expected, Deviance.Term(y, mean), 1e-12);
        Near.Relative(
            16 * expected,
            Deviance.Sum([.. Enumerable.Repeat(y, 16)], [.. Enumerable.Repeat(mean, 16)], 1),
            1e-12
        );
    }

    [Fact]
    public void VectorPathAgreesWithScalar()
    {
        var random = new RandomStream(2);
        for (int trial = 0; trial < 5000; trial++)
        {
            double[] means =
            [
                .. Enumerable.Range(0, 1 + (trial % 19)).Select(_ => Math.Pow(10, (12 * random.NextDouble()) - 4)),
            ];
            double[] counts = [.. means.Select(mean => Sampling.Poisson(random, trial % 2 == 0 ? mean : 5))];
            Near.Relative(counts.Zip(means, Deviance.Term).Sum(), Deviance.Sum(counts, means), 1e-12);
        }
    }
}
