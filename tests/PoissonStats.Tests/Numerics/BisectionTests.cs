using PoissonStats.Numerics;

namespace PoissonStats.Tests;

public class BisectionTests
{
    [Theory]
    [InlineData(-3.7)]
    [InlineData(0)]
    [InlineData(1e-300)]
    [InlineData(1e15)]
    public void FindsTheFirstDoubleAtAnyScale(double root) =>
        Assert.Equal(root, Bisection.First(-1e20, 1e30, x => x >= root));

    [Fact]
    public void GivesAnEndWhereThereIsNoCrossing()
    {
        Assert.Equal(1, Bisection.First(1, 2, _ => true));
        Assert.Equal(2, Bisection.First(1, 2, _ => false));
        Assert.Equal(0, Bisection.Limit(5, 0, _ => true));
    }

    [Fact]
    public void FindsLimitsFromTheAllowedSide()
    {
        Assert.InRange(Bisection.Limit(10, 0, x => x >= Math.PI), Math.PI, Math.PI + 1e-8);
        Assert.InRange(Bisection.LimitAbove(10, x => x <= 1000), 1000 - 2e-6, 1000);
    }
}
