using MathNet.Numerics.Distributions;

namespace PoissonStats.Tests;

public class PoissonIntervalTests
{
    [SharedFact]
    public void MatchesScipysGammaQuantiles()
    {
        foreach (var row in Shared.Reference("poisson-limits.csv"))
        {
            var result = PoissonInterval.AtConfidence(
                row.Number("Counts"),
                row.Number("OneSidedConfidence"),
                oneSided: true
            );
            Near.Relative(row.Number("Lower"), result.Lower, 1e-8, string.Join(' ', row.Values));
            Near.Relative(row.Number("Upper"), result.Upper, 1e-8, string.Join(' ', row.Values));
        }
    }

    [Fact]
    public void MatchesTheClosedFormsAtZeroAndOne()
    {
        Near.Relative(-Math.Log(0.05), PoissonInterval.AtConfidence(0, 0.9).Upper, 1e-13);
        Near.Relative(-Math.Log(0.95), PoissonInterval.AtConfidence(1, 0.9).Lower, 1e-13);
        Near.Relative(-Math.Log(Normal.CDF(0, 1, -37)), PoissonInterval.AtSigma(0, 37).Upper, 1e-10);
        Near.Relative(Normal.CDF(0, 1, -37), PoissonInterval.AtSigma(1, 37).Lower, 1e-8);
    }

    [Fact]
    public void BecomesNormalAtHighCounts()
    {
        var result = PoissonInterval.AtSigma(1e14, 3);
        Near.Relative(3e7, result.Upper - 1e14, 1e-6);
        Near.Relative(3e7, 1e14 - result.Lower, 1e-6);
    }

    // Gehrels (1986), worked by hand for 10 counts.
    [Fact]
    public void GivesGehrelsLimitsAndWarnsWhereTheyFail()
    {
        var result = PoissonInterval.AtSigma(10, method: PoissonIntervalMethod.Gehrels);
        Assert.Equal(14.28, result.Upper, 0.005);
        Assert.Equal(6.90, result.Lower, 0.005);
        Assert.Null(result.Warning);
        Assert.Equal(0, PoissonInterval.AtSigma(0, method: PoissonIntervalMethod.Gehrels).Lower);
        Assert.Contains(
            "the exact limits are",
            PoissonInterval.AtSigma(1, 3, method: PoissonIntervalMethod.Gehrels).Warning
        );
    }

    [Fact]
    public void CoversAtLeastAsOftenAsStated()
    {
        var random = new Random(4);
        var limits = Enumerable.Range(0, 100).Select(n => PoissonInterval.AtConfidence(n, 0.9)).ToList();
        for (int i = 0; i < 200; i++)
        {
            double mean = 40 * random.NextDouble();
            Assert.InRange(
                limits.Where(l => l.Lower <= mean && mean <= l.Upper).Sum(l => Poisson.PMF(mean, (int)l.Counts)),
                0.9,
                1
            );
        }
    }

    [Theory]
    [InlineData(-1, 0.9)]
    [InlineData(2.5, 0.9)]
    [InlineData(2, 95)]
    [InlineData(2, 0.05)]
    public void RefusesWhatCannotBe(double counts, double confidence) =>
        Assert.Throws<ArgumentException>(() => PoissonInterval.AtConfidence(counts, confidence, oneSided: true));
}
