namespace PoissonStats.Tests;

public class ResidualsTests
{
    // scipy.stats.kstest, whose p-value is exact, and the Anderson–Darling sum in numpy.
    [Fact]
    public void StatisticsMatchScipy()
    {
        double[] sample =
        [
            .. Enumerable.Range(1, 60).Select(i => (1.95 * Math.Pow(Math.Sin(i * 1.7), 3)) + 0.3).Order(),
        ];
        Near.Relative(0.226474687026278, Normality.KolmogorovSmirnov(sample).Statistic, 1e-12);
        Near.Relative(0.00347018, Normality.KolmogorovSmirnov(sample).PValue, 0.05);
        Near.Relative(4.309624935263102, Normality.AndersonDarling(sample).Statistic, 1e-12);
    }

    // Of the 20 orders of three of each sign, 2 have two runs and 4 have three.
    [Fact]
    public void RunsAreCountedExactly() => Near.Relative(6.0 / 20, Normality.Runs([1, -1, -1, -1, 1, 1]).PValue, 1e-12);

    // The binomial 99.9% range of 2000 trials at 5%; the runs test is discrete, and so may only be below it.
    [Theory]
    [InlineData(0.05)]
    [InlineData(30)]
    public void TestsKeepTheirRateAtAnyLevel(double level)
    {
        ResidualSummary[] results =
        [
            .. Enumerable.Range(0, 2000).Select(seed => Residuals.Measure(Draws.PowerLaw(50, level, seed), seed)),
        ];
        Assert.InRange(results.Count(result => result.KSPValue < 0.05), 69, 133);
        Assert.InRange(results.Count(result => result.ADPValue < 0.05), 69, 133);
        Assert.InRange(results.Count(result => result.RunsPValue < 0.05), 40, 133);
    }

    [Fact]
    public void RunsFindATrend()
    {
        CountData data = Draws.PowerLaw(300, 100, 1);
        Assert.True(
            Residuals
                .Measure(data with { Model = [.. data.Model.Select((mean, i) => mean * (i < 150 ? 1.1 : 0.9))] })
                .RunsPValue < 1e-4
        );
    }

    [Fact]
    public void FitsAndChosenGroupsWarn()
    {
        CountData data = Draws.PowerLaw(300, 1, 1),
            grouped = Binner.Apply(data, new() { MinimumCounts = 3 });
        Assert.Null(Residuals.Measure(data).Warning);
        Assert.Contains("fitted parameters", Residuals.Measure(data with { Fit = new FitContext(2, []) }).Warning);
        Assert.Contains("groups chosen", Residuals.Measure(grouped).Warning);
        Assert.Contains("groups chosen", Chi2Test.Run(grouped).Warning);
    }

    [Fact]
    public void FarTailsStayFinite() =>
        Assert.All(Residuals.Of(CountData.Create([1e6, 0], [1, 1e6])), bin =>
            Near.Relative(bin.Deviance, bin.QuantileResidual, 1e-3)
        );

    // The excess is put in the 21st bin, which by the numbering from 1 runs from 20.5 to 21.5.
    [Fact]
    public void BinsWithoutEdgesAreNumberedFromOneEverywhere()
    {
        CountData data = CountData.Create(
            [.. Enumerable.Range(1, 41).Select(bin => bin == 21 ? 200.0 : 100)],
            [.. Enumerable.Repeat(100.0, 41)]
        );
        BinResidual single = Residuals.Of(data).MaxBy(bin => bin.ZScore);
        StackedResidual stacked = SimultaneousFit.Measure([data]).StackedResiduals.MaxBy(bin => bin.ZScore);
        Assert.Equal((20.5, 21.5, 10.0), (single.Low, single.High, single.ZScore));
        Assert.Equal((20.5, 21.5, 10.0), (stacked.Low, stacked.High, stacked.ZScore));
        Assert.Equal(21, LineScan.Run(data, new() { Width = 1 })[0].Center, 0.03);
        var drawn = ((OxyPlot.Series.LineSeries)SpectrumFigure.Of(data).Model.Series[1]).Points;
        Assert.Equal([20.5, 21.5], drawn.Where(point => point.Y == 200).Select(point => point.X));
    }
}
