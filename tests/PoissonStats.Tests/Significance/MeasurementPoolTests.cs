using PoissonStats.Significance;

namespace PoissonStats.Tests;

public class MeasurementPoolTests
{
    [Theory]
    [InlineData("a", "a", true)]
    [InlineData("a", "b", false)]
    [InlineData(null, null, false)]
    public void WarnsOfValuesFromOneFit(string first, string second, bool warns)
    {
        var pool = new MeasurementPool();
        pool.Add([1], [3], first);
        pool.Add([2], [4], second);
        MergedMeasurement sum = pool.Merge(MergeMethod.Sum, withUncertainties: true);
        Assert.Equal((3.0, 5.0), (sum.Value, sum.Uncertainty));
        Assert.Equal(warns, sum.Warning is not null);
    }

    [Fact]
    public void RefusesUnequalLengthsAsTheyArrive() =>
        Assert.Throws<CountDataException>(() => new MeasurementPool().Add([1, 2], [3]));
}
