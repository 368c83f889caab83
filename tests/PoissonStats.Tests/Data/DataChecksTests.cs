namespace PoissonStats.Tests;

[Trait("Uses", "Vectors")]
public class DataChecksTests
{
    [Theory]
    [InlineData(-1, 1, "NegativeCounts")]
    [InlineData(1.5, 1, "FractionalCounts")]
    [InlineData(2e15, 1, "TooManyCounts")]
    [InlineData(1, 2e15, "TooManyCounts")]
    [InlineData(0, -1e-300, "NegativeModel")]
    [InlineData(1, 0, "ZeroModel")]
    [InlineData(double.NaN, 1, "NotANumber")]
    [InlineData(1, double.NaN, "NotANumber")]
    public void ABadBinIsNamedWhereverItLies(double count, double mean, string id) =>
        Assert.All(Enumerable.Range(0, 19), place =>
        {
            double[] Column(double bad) => [.. Enumerable.Range(0, 19).Select(i => i == place ? bad : i % 3)];
            var error = Assert.Throws<CountDataException>(() =>
                DataChecks.RequirePoisson(new CountData(Column(count)) { Model = Column(mean) })
            );
            Assert.Equal(id, error.ErrorId);
            Assert.StartsWith($"data, bin {place + 1}:", error.Message);
        });
}
