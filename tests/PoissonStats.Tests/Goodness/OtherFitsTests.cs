namespace PoissonStats.Tests;

/// <summary>The tests of a fit, on fits by PGStat, by χ² with a background and by ShiftedPoisson.</summary>
public class OtherFitsTests
{
    private static readonly CountFitter Fitter = new("powerlaw");
    private static readonly FitOptions Shifted = new() { FitStatistic = FitStatistic.ShiftedPoisson };
    private static readonly CashOptions Quick = new() { Simulations = 99, Seed = 1 };

    // Expected: at 500 counts per bin everything is Gaussian, with the variance μ + b + e².
    [Fact]
    public void TheBackgroundsErrorEntersChi2AndResiduals()
    {
        CountData data = Fitter.Fit(Estimated(400, 1)).Datasets()[0];
        double Z(double mean, int i) =>
            (data.Counts[i] - mean - data.BackgroundCounts[i]) / Math.Sqrt(mean + data.BackgroundCounts[i] + 900);

        double[] z = [.. data.Model.Select(Z)];
        Near.Relative(z.Sum(value => value * value), Chi2Test.Run(data, Chi2Method.Pearson).Statistic, 1e-9);
        Near.Relative(z.Sum(value => value * value), Chi2Test.Run(data).Statistic, 0.02);
        foreach ((BinResidual bin, double expected) in Residuals.Of(data).Zip(z))
        {
            Assert.Equal(expected, bin.ZScore, 1e-9);
            Assert.Equal(expected, bin.QuantileResidual, 0.15);
            Assert.Equal(expected, bin.Deviance, 0.15);
        }

        Assert.Null(Chi2Test.Run(data).Warning);
        OgipFolder.Fails("WrongMethod", () => Chi2Test.Run(data, Chi2Method.ModifiedGamma));
    }

    // Expected: the scatter that was drawn, which 2,000 bins give to about 0.004.
    [Fact]
    public void TheBackgroundsErrorIsNotTakenForScatter()
    {
        CountData fitted = Fitter.Fit(Estimated(2000, 2)).Datasets()[0];
        CountData scattered = Fitter.Fit(new CountSimulation(fitted, 0.1).Draw(1)).Datasets()[0];
        Assert.Equal(0.1, Overdispersion.Measure(scattered).SystematicFraction, 0.012);
        Assert.Equal(0, Overdispersion.Measure(fitted).SystematicFractionLower);
    }

    // Expected: errors of 30 in quadrature, and for the statistic the mean of χ²(ν), within 4 errors of 99 draws.
    [Fact]
    public void GroupedDrawsKeepTheBackgroundsError()
    {
        CountFit fit = Fitter.Fit(Binner.Apply(Estimated(200, 3), new() { MinimumCounts = 3000 }));
        CountData draw = new CountSimulation(fit.Datasets()[0]).Draw(1);
        Near.Relative(30 * Math.Sqrt(draw.Channels.GroupStart[1]), draw.BackgroundError[0], 1e-12);
        CashResult result = CashTest.Run(fit.Datasets()[0], Quick);
        Assert.Equal(FitStatistic.PGStat, result.FitStatistic);
        Assert.Equal(result.DegreesOfFreedom, result.Expected, 4 * Math.Sqrt(2.0 * result.DegreesOfFreedom / 99));
    }

    [Fact]
    public void BackgroundsOfOtherErrorsOrKindsAreNotMixed()
    {
        CountData data = Estimated(50, 4);
        CountData doubled = data with { BackgroundError = [.. data.Counts.Select(_ => 60.0)] };
        OgipFolder.Fails("DifferentData", () =>
            NestedComparison.Run(Fitter.Fit(data), new CountFitter("logparabola").Fit(doubled))
        );
        OgipFolder.Fails("NeedsSimulation", () =>
            CashTest.Run(Fitter.Fit(data).Datasets()[0], new() { Method = CashMethod.Chi2 })
        );

        CountFit mixed = new CountFitter("powerlaw", Shifted).Fit([
            data with
            {
                Group = "a",
            },
            Sparse(1) with
            {
                Group = "a",
            },
        ]);
        OgipFolder.Fails("MixedGroup", () => SimultaneousFit.Measure(mixed.Datasets()));
    }

    // Expected: the statistic of the fit by W.
    [Fact]
    public void AShiftedFitIsJudgedByItsRefit()
    {
        CashResult result = CashTest.Run(new CountFitter("powerlaw", Shifted).Fit(Sparse(5)).Datasets()[0], Quick);
        Assert.Equal(Fitter.Fit(Sparse(5)).Statistic, result.CStat, 0.01);
        Assert.Contains("refitted by W", result.Warning);
    }

    // Expected: the difference of the two fits' own statistics.
    [Fact]
    public void ShiftedFitsAreComparedByTheirOwnStatistic()
    {
        CountFit small = new CountFitter("powerlaw", Shifted).Fit(Sparse(6));
        CountFit large = new CountFitter("logparabola", Shifted).Fit(Sparse(6));
        ComparisonResult result = NestedComparison.Run(small.Datasets()[0], large.Datasets()[0], 1);
        Assert.Equal(small.Statistic - large.Statistic, result.DeltaC, 1e-6);
        Assert.Null(result.Warning);
    }

    // Expected: the fit's own χ², and pulls of variance 1 (within 4 standard errors of 400 bins) in a draw.
    [Fact]
    public void WholeNetValuesAreNotTakenForCounts()
    {
        CountFit fit = Fitter.Fit(WithErrors(400, 7));
        CountData data = fit.Datasets()[0];
        Assert.True(DataChecks.HasWholeCounts(data));
        Assert.Equal(fit.Statistic, Chi2Test.Run(data).Statistic, 1e-6);
        Assert.Equal(fit.Statistic, Residuals.Of(data).Sum(bin => bin.QuantileResidual * bin.QuantileResidual), 1e-6);
        OgipFolder.Fails("NotCounts", () => CashTest.Run(data));
        OgipFolder.Fails("NotCounts", () => Overdispersion.Measure(data));
        OgipFolder.Fails("NotCounts", () => LineScan.Run(data));

        CountData draw = new CountSimulation(data).Draw(1);
        Assert.Equal(data.Error, draw.Error);
        Assert.Equal(1, Chi2Test.Run(draw).Reduced, 4 * Math.Sqrt(2.0 / 400));
    }

    // Expected: for Gaussian data the tail of χ²(1), within 4 errors of the simulation.
    [Fact]
    public void FitsByChi2AreComparedBySimulation()
    {
        CountData data = WithErrors(40, 8);
        var options = new ComparisonOptions { Simulations = 199, Seed = 1 };
        ComparisonResult result = NestedComparison.Run(
            Fitter.Fit(data),
            new CountFitter("logparabola").Fit(data),
            options
        );
        Assert.Equal(result.PlainPValue, result.PValue, 4 * Math.Sqrt(0.25 / 199));
    }

    private static CountData Estimated(int bins, long seed)
    {
        var random = new RandomStream(seed);
        return Source(bins, 1000, 300, random) with
        {
            BackgroundCounts = [.. Enumerable.Range(0, bins).Select(_ => 300 + (30 * random.NextNormal()))],
            BackgroundError = [.. Enumerable.Repeat(30.0, bins)],
        };
    }

    private static CountData WithErrors(int bins, long seed)
    {
        CountData data = Estimated(bins, seed);
        return data with
        {
            Error = [.. data.Counts.Select(y => 1.02 * Math.Sqrt(y))],
            BackgroundCounts = [.. data.BackgroundCounts.Select(b => Math.Round(b))],
        };
    }

    private static CountData Sparse(long seed)
    {
        var random = new RandomStream(seed);
        return Source(200, 4, 0.7, random) with
        {
            BackgroundCounts = [.. Enumerable.Range(0, 200).Select(_ => Sampling.Poisson(random, 0.7))],
        };
    }

    private static CountData Source(int bins, double level, double background, RandomStream random)
    {
        double[] edges = [.. Enumerable.Range(0, bins + 1).Select(i => 1 + (3.0 * i / bins))];
        double[] counts =
        [
            .. edges[1..].Select((high, i) => Sampling.Poisson(random, (2 * level / (edges[i] + high)) + background)),
        ];
        return CountData.Create(counts, low: edges[..^1], high: edges[1..]) with
        {
            BackgroundScale = [.. counts.Select(_ => 1.0)],
        };
    }
}
