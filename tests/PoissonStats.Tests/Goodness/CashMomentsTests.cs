using MathNet.Numerics.LinearAlgebra;

namespace PoissonStats.Tests;

[Trait("Uses", "Vectors")]
public class CashMomentsTests
{
    [SharedFact]
    public void BinMomentsMatchTheSumsAtFortyDigits()
    {
        foreach (var row in Shared.Reference("bin-moments.csv"))
        {
            AssertNear(
                row.Number("Mean"),
                new(
                    row.Number("K1"),
                    row.Number("K2"),
                    row.Number("K3"),
                    row.Number("K11"),
                    row.Number("K12"),
                    row.Number("K21")
                )
            );
        }
    }

    [Fact]
    public void TableFollowsTheSumsAtEveryMean()
    {
        for (double mean = 1e-12; mean < 1e12; mean *= 1.0137)
        {
            AssertNear(mean, BinMoments.Exact(mean));
        }
    }

    [Theory]
    [InlineData(7, 0)]
    [InlineData(261, 1)]
    [InlineData(1000, 3)]
    [InlineData(40003, 5)]
    public void KernelAgreesWithPlainAlgebraOnAnyThreadCount(int bins, int parameters)
    {
        CountData data = Draws.PowerLaw(bins, 3, seed: bins);
        CashMoments fast = CashMoments.Of(data, parameters, threads: 1);
        Assert.Equal(fast, CashMoments.Of(data, parameters, threads: 4));

        double[] mu = data.Model,
            gamma = new double[bins],
            q = new double[bins];
        BinMoments[] k = [.. mu.Select(BinMoments.Exact)];
        if (parameters > 0)
        {
            // Powers of u span the same space as the Legendre polynomials.
            double before = 0,
                total = mu.Sum();
            double[] u = [.. mu.Select(mean => (2 * ((before += mean) - (mean / 2)) / total) - 1)];
            var x = Matrix<double>.Build.Dense(bins, parameters, (i, a) => Math.Pow(u[i], a));
            var solved = x * x.TransposeThisAndMultiply(x.MapIndexed((i, _, value) => value * mu[i])).Inverse();
            gamma = [.. solved * x.TransposeThisAndMultiply(Vector<double>.Build.Dense(bins, i => k[i].K11))];
            q = [.. solved.PointwiseMultiply(x).RowSums()];
        }

        double Sum(Func<BinMoments, double, double, double, double> term) =>
            Enumerable.Range(0, bins).Sum(i => term(k[i], mu[i], gamma[i], q[i]));
        Near.Relative(Sum((b, m, g, h) => b.K1 - ((b.K12 - (m * g)) * h / 2)), fast.Expected, 1e-8);
        Near.Relative(Sum((b, m, g, h) => (1 - (m * h)) * (b.K2 - (2 * g * b.K11) + (g * g * m))), fast.Variance, 1e-8);
        Near.Relative(
            Sum((b, m, g, h) => (1 - (m * h)) * (b.K3 - (3 * g * b.K21) + (3 * g * g * b.K12) - (g * g * g * m))),
            fast.Third,
            1e-8
        );
    }

    [Fact]
    public void SingularGradientIsSurvivedAndReported()
    {
        CountData data = Draws.PowerLaw(100, 5, seed: 3);
        double[][] x = Legendre.Basis(data.Model, 2);
        CashResult doubled = CashTest.Run(data with { Fit = new FitContext(3, [x[0], x[1], x[1]]) });
        Near.Relative(CashMoments.Of(data, 2).PValue.Value, doubled.PValue, 1e-10);
        Assert.Contains("cannot be told", doubled.Warning);
    }

    private static void AssertNear(double mean, BinMoments expected)
    {
        static double[] Values(BinMoments k) => [k.K1, k.K2, k.K3, k.K11, k.K12, k.K21];
        foreach (var (want, got) in Values(expected).Zip(Values(BinMoments.At(mean))))
        {
            Near.Relative(want, got, 1e-8, $"mean {mean}", mean > 1 ? 1e-10 : 0);
        }
    }
}
