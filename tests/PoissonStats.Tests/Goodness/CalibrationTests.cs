using PoissonStats.Calibration;

namespace PoissonStats.Tests;

public class CalibrationTests
{
    // The stated 5%, within 3.3 binomial errors of 3000 trials.
    [Theory]
    [InlineData(300, 0.1, 2)]
    [InlineData(100, 1, 5)]
    [InlineData(10, 1000, 1)]
    public void DefaultMethodKeepsItsRate(int bins, double mean, int parameters) =>
        Assert.Equal(
            0.05,
            CashGrid
                .Measure("test", new(Shape.PowerLaw, bins, mean, parameters), 3000)
                .Single(row => row.Method == CashGrid.Default)
                .Hits.Value,
            0.013
        );
}
