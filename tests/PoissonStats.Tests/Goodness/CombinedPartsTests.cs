namespace PoissonStats.Tests;

/// <summary>The pieces of the combined test, against scipy 1.10 and closed forms.</summary>
public class CombinedPartsTests
{
    // scipy.stats.ncx2.sf
    [Theory]
    [InlineData(30, 4, 10, 0.025212131820047504)]
    [InlineData(14, 4, 10, 0.4450783929508591)]
    [InlineData(9, 1, 2, 0.0563989505272694)]
    [InlineData(2900, 16, 2500, 0.00010480764154333613)]
    [InlineData(200, 1, 25, 3.061549156192352e-20)]
    [InlineData(3, 8, 0.5, 0.945150519467238)]
    public void TheNoncentralTailMatchesScipy(double x, double degrees, double noncentrality, double expected) =>
        Near.Relative(expected, NoncentralChi2.Upper(x, degrees, noncentrality).Value, 0.03);

    [Fact]
    public void TheCauchyCombinationKeepsEqualPValuesAndFollowsTheSmallestFarOut()
    {
        Probability p = Probability.Of(0.03);
        Near.Relative(0.03, CauchyCombination.Of([(p, 1), (p, 3)], 0.9).Value, 1e-12);
        Near.Relative(
            -5000 + Math.Log(4),
            CauchyCombination.Of([(new(-5000), 1), (Probability.Of(1), 3)], 0.9).Log,
            1e-14
        );
    }

    [Theory]
    [InlineData(7, 0, 0, 0, 6, 4.095019)] // 2(μ − y + y ln(y/μ)) at y = 13
    [InlineData(0, 0, 0, 9, 6, 4)] // r²/σ²
    [InlineData(7, 2, 1, 0, 6, 3.769356)] // scipy.optimize.minimize_scalar, for B = 4 and α = ½
    public void ATiltOfOneCellIsItsLikelihoodRatio(
        double total,
        double background,
        double backgroundVariance,
        double gaussian,
        double residual,
        double expected
    )
    {
        var noise = new NetNoise([0], [0], [total], [background], [backgroundVariance], [gaussian]);
        Near.Relative(
            expected,
            new TiltFit(
                noise,
                [residual],
                [
                    [1],
                ]
            ).Gain,
            1e-5
        );
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(7, 1)]
    [InlineData(163, 2.5)]
    [InlineData(1001, 40)]
    [InlineData(20, 500)]
    public void WindowsSumTheirBinsAndCoverThemAll(int bins, double resolution)
    {
        var windows = new Windows(bins, resolution);
        double[] column = [.. Enumerable.Range(0, bins).Select(i => Math.Exp(-0.3 * i))];
        Assert.All(windows.Sum(column), (sum, window) => Near.Relative(column[windows.Bins(window)].Sum(), sum, 1e-13));
        Assert.All(windows.Sets, set => Assert.Equal(bins, windows.Bins(set.First + set.Count - 1).End.Value));
    }

    [Fact]
    public void AShiftedPoissonFitMatchesScipy()
    {
        // The root of Σ(y*/(μ + s) − 1) by brentq, with B from all other bins; two of the y* are negative.
        var data = new CountData([3, 0, 5, 1, 0, 2, 4, 0])
        {
            BackgroundCounts = [1, 2, 0, 0, 3, 1, 0, 1],
            BackgroundScale = [.. Enumerable.Repeat(1.0, 8)],
        };
        FitParameter level = new CountFitter(
            "constant",
            new() { FitStatistic = FitStatistic.ShiftedPoisson, Confidence = 0.9 }
        )
            .Fit(data)
            .Parameters[0];
        Near.Relative(0.6242485, level.Value, 1e-3);
        Near.Relative(1.7523488, level.Upper.Value, 1e-3);
    }

    [Fact]
    public void WithoutABackgroundTheShiftedPoissonStatisticIsC()
    {
        CountData data = FitCases.Table("powerlaw", [300, 2, 1], seed: 4);
        Near.Relative(
            new CountFitter("powerlaw").Fit(data).Statistic,
            new CountFitter("powerlaw", new() { FitStatistic = FitStatistic.ShiftedPoisson }).Fit(data).Statistic,
            1e-9
        );
    }

    [Fact]
    public void APgStatFitMatchesScipy()
    {
        // Each bin's total profiled out numerically by minimize_scalar.
        var data = new CountData([12, 0, 7, 30])
        {
            BackgroundCounts = [8.4, 3, 6.6, 19.8],
            BackgroundError = [2, 4, 1, 6],
            BackgroundScale = [0.5, 0.5, 0.5, 0.5],
        };
        CountFit fit = new CountFitter("constant").Fit(data);
        Assert.Equal(FitStatistic.PGStat, fit.FitStatistic);
        Near.Relative(3.78174, fit.Parameters[0].Value, 1e-3);
        Near.Relative(16.6468656, fit.Statistic, 1e-7);
    }

    [Fact]
    public void ALineInTheBackgroundKeepsItsOwnWeight()
    {
        double[] background = [.. Enumerable.Range(0, 41).Select(i => i == 20 ? 400.0 : 1)];
        double[] estimates = NeighbourBackground.Of(new(new double[41]) { BackgroundCounts = background });
        Assert.InRange(estimates[20], 300, 400);
        Assert.InRange(estimates[19], 1, 11);
    }

    [Theory]
    [InlineData(-0.678, "p = 0.21")]
    [InlineData(-8.52, "p = 3e-9")]
    [InlineData(-8.001, "p = 1e-8")]
    [InlineData(-400.3, "p = 5e-401")]
    public void AChanceIsWrittenShortly(double log10, string expected) =>
        Assert.Equal(expected, Opinion.Chance(log10, false));
}
