using System.Numerics;

namespace PoissonStats.Tests;

[Trait("Uses", "Vectors")]
public class ElementaryTests
{
    [Fact]
    public void VectorExponentialMatchesTheRuntimes()
    {
        var random = new Random(1);
        double[] special =
        [
            0,
            -0.0,
            1e-300,
            699.99,
            -699.99,
            709.7,
            710,
            -745,
            -800,
            double.NaN,
            double.PositiveInfinity,
            double.NegativeInfinity,
        ];
        foreach (
            double x in special.Concat(
                Enumerable.Range(0, 5000).Select(i => (random.NextDouble() - 0.5) * Math.Pow(10, (i % 8) - 4))
            )
        )
        {
            double[] lanes = new double[Vector<double>.Count];
            lanes[1] = x;
            Vector<double> powers = Elementary.Exp(new(lanes));
            Assert.Equal(1, powers[0]);
            Assert.True(
                Math.Exp(x).Equals(powers[1]) || Math.Abs((powers[1] / Math.Exp(x)) - 1) < 5e-16,
                $"exp({x}) = {powers[1]}"
            );
        }
    }

    [Fact]
    public void ANonFiniteValueIsFoundInEveryPlaceButNoOverflowIsTakenForOne()
    {
        Assert.Equal(-1, Spans.IndexOfNonFinite([.. Enumerable.Repeat(double.MaxValue, 19)]));
        Assert.All(Enumerable.Range(0, 19), place =>
            Assert.All((double[])[double.NaN, double.NegativeInfinity], bad =>
                Assert.Equal(
                    place,
                    Spans.IndexOfNonFinite([.. Enumerable.Range(0, 19).Select(i => i == place ? bad : i)])
                )
            )
        );
    }
}
