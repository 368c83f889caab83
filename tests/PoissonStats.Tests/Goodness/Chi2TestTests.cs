using MathNet.Numerics.Distributions;

namespace PoissonStats.Tests;

public class Chi2TestTests
{
    [SharedFact]
    public void RealTablesMatchNumpy()
    {
        foreach (var row in Shared.Reference("tables.csv"))
        {
            foreach (Chi2Method method in Enum.GetValues<Chi2Method>().Where(method => method != Chi2Method.Gaussian))
            {
                Near.Relative(
                    row.Number(method == Chi2Method.Likelihood ? "CStat" : $"{method}"),
                    Chi2Test.Run(Shared.Table(row), method).Statistic,
                    1e-6,
                    $"{row["File"]} {method}"
                );
            }
        }
    }

    [SharedFact]
    public void GammaMomentsMatchTheSumsAtFortyDigits()
    {
        foreach (var row in Shared.Reference("bin-moments.csv"))
        {
            Near.Relative(row.Number("GammaMean"), GammaMoments.Of(row.Number("Mean")).Expected, 1e-8);
            Near.Relative(row.Number("GammaVariance"), GammaMoments.Of(row.Number("Mean")).Variance, 1e-8);
        }
    }

    // Mighell (2000), eqs. 8 and 15, by direct sums over MathNet's Poisson probabilities.
    [Fact]
    public void MighellsFindingsComeOut()
    {
        foreach (double mean in (double[])[0.001, 0.01, 0.1, 1, 3, 10, 49, 51, 100])
        {
            double Moment(Chi2Method method, int power) =>
                Enumerable
                    .Range(0, 400)
                    .Sum(y => Poisson.PMF(mean, y) * Math.Pow(Chi2Terms.Of(method, y, mean) - 1, power));
            GammaMoments gamma = GammaMoments.Of(mean);
            double offset = Moment(Chi2Method.Gamma, 1);
            Near.Relative(1 + offset, gamma.Expected, 1e-9);
            Near.Relative(Moment(Chi2Method.Gamma, 2) - (offset * offset), gamma.Variance, 1e-9);
            Near.Relative(2 + (1 / mean), Moment(Chi2Method.Pearson, 2), 1e-9);
            Assert.Equal(0, Moment(Chi2Method.ModifiedGamma, 1), 1e-9);
            Assert.Equal(2, Moment(Chi2Method.ModifiedGamma, 2), 1e-9);
        }

        Assert.Equal(0.814517, Tails.Chi2Upper(13.7338, 10).Complement.Value, 1e-6);
    }

    [Fact]
    public void DataWithErrorsAreGaussianAndTakeASystematicFraction()
    {
        Chi2Result result = Chi2Test.Run(CountData.Create([45.0, -0.5], [40, 0], [3, 0.5]), systematicFraction: 0.1);
        Assert.Equal((Chi2Method.Gaussian, 2.0), (result.Method, result.Statistic));
        Near.Relative(Math.Exp(-1), result.PValue, 1e-12);
        Assert.Equal(
            "ZeroError",
            Assert.Throws<CountDataException>(() => Chi2Test.Run(CountData.Create([1.5], [1], [0]))).ErrorId
        );
    }

    [Fact]
    public void LowCountsWarn()
    {
        Assert.Contains("too low", Chi2Test.Run(Draws.PowerLaw(50, 2, 1), Chi2Method.Pearson).Warning);
        Assert.Null(Chi2Test.Run(Draws.PowerLaw(50, 200, 1), Chi2Method.Pearson).Warning);
    }

    // From the series of E[1/y]: Neyman's term has the mean 1 + 2/μ, and C's 1 + 1/(6μ) (Kaastra 2017).
    [Theory]
    [InlineData(Chi2Method.Neyman, 3000, 100, true)]
    [InlineData(Chi2Method.Neyman, 100, 1000, false)]
    [InlineData(Chi2Method.Gaussian, 3000, 100, true)]
    [InlineData(Chi2Method.Likelihood, 30_000, 100, true)]
    [InlineData(Chi2Method.Likelihood, 3000, 100, false)]
    [InlineData(Chi2Method.Pearson, 30_000, 100, false)]
    public void ABiasThatAddsUpOverManyBinsWarns(Chi2Method method, int bins, double mean, bool warns)
    {
        var random = new RandomStream(1);
        double[] model = [.. Enumerable.Repeat(mean, bins)];
        double[] counts = new CashLikelihood(new(model)).Draw(random, model, false).Counts;
        CountData data = CountData.Create(counts, model, Array.ConvertAll(counts, Math.Sqrt));
        Assert.Equal(warns, Chi2Test.Run(data, method).Warning?.Contains("too low") == true);
    }
}
