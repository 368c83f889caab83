namespace PoissonStats.Tests;

// Expected values: mpmath at 40 digits.
public class TailsTests
{
    [Theory]
    [InlineData(0.5, 0.001, -0.0363223329171132)]
    [InlineData(0.5, 1250, -1254.13821395886)]
    [InlineData(5, 6.8669, -1.68478814512806)]
    [InlineData(50, 20, -1.24589261573318e-8)]
    [InlineData(50, 400, -250.853697904613)]
    [InlineData(1e4, 10500, -14.6651074863368)]
    [InlineData(5e5, 505000, -27.7287961604587)]
    [InlineData(4e6, 4010000, -15.0442913737161)]
    [InlineData(4e6, 3996000, -0.022985278875991)]
    public void GammaTailMatchesMpmath(double shape, double x, double log) =>
        Near.Relative(log, Tails.GammaUpper(shape, x).Log, 1e-11);

    [Theory]
    [InlineData(-3, -0.00135080996474819)]
    [InlineData(0.1, -0.776154592730273)]
    [InlineData(5, -15.0649983939887)]
    [InlineData(29, -424.78741990973)]
    [InlineData(31, -484.853963627179)]
    [InlineData(100, -5005.52420869421)]
    public void NormalTailMatchesMpmath(double z, double log) => Near.Relative(log, Tails.NormalUpper(z).Log, 1e-12);

    [Fact]
    public void SigmaInvertsFromSigma()
    {
        for (double sigma = 1e-6; sigma < 1e5; sigma *= 1.3)
        {
            Near.Relative(sigma, Probability.FromSigma(sigma).Sigma, 1e-9);
        }
    }

    [Fact]
    public void PearsonTailIsAProbabilityAndFalls()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 200; trial++)
        {
            double skewness = Math.Pow(10, (9 * random.NextDouble()) - 8),
                last = 0;
            for (double z = -8; z < 200; z += 0.1 + (Math.Abs(z) * random.NextDouble()))
            {
                double log = Tails.PearsonIIIUpper(z, skewness).Log;
                Assert.True(double.IsFinite(log) && log <= last, $"skewness {skewness}, z {z}: {log} after {last}");
                last = log;
            }
        }
    }
}
