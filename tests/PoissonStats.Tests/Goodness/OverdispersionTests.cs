namespace PoissonStats.Tests;

public class OverdispersionTests
{
    // Bonamente (2023), eqs. 36 to 38; the paper rounds 0.0384 to 0.039.
    [Theory]
    [InlineData(1023.5, 753, 583609, 109.4, 116.0, 0.072, 5e-4)]
    [InlineData(839.2, 681, 551270, 57.0, 67.9, 0.0384, 5e-5)]
    public void DesignValuesMatchThePaper(
        double c,
        int nu,
        double counts,
        double design,
        double total,
        double fraction,
        double rounding
    )
    {
        OverdispersionResult result = Overdispersion.Measure(c, nu, counts);
        Assert.Equal(design, result.DesignSigma, 0.05);

        // The paper prints 116 for √(109.4² + 1506) = 116.09.
        Assert.Equal(total, result.TotalSigma, 0.1);
        Assert.Equal(fraction, result.DesignFraction, rounding);
    }

    [Fact]
    public void CombinedDesignValueMatchesThePaper()
    {
        OverdispersionResult both = Overdispersion.Combine(
            [OverdispersionSums.Of("1", 1023.5, 753, 583609), OverdispersionSums.Of("2", 839.2, 681, 551270)],
            2.33,
            0.9
        );
        Assert.Equal(123.4, both.DesignSigma, 0.05);
        Assert.Equal(0.058, both.DesignFraction, 5e-4);
    }

    [Fact]
    public void LimitsPutTheDataAtTheNormalQuantile()
    {
        CountData data = Draws.PowerLaw(300, 100, 2);
        data = data with { Model = [.. data.Model.Select((mean, i) => mean * (i % 2 == 0 ? 1.08 : 0.92))] };
        OverdispersionResult result = Overdispersion.Measure(data);
        double Z(double fraction) => CashTest.Run(data, new() { SystematicFraction = fraction }).ZScore;
        Assert.Equal(1.644853627, Z(result.SystematicFractionLower), 1e-8);
        Assert.Equal(0, Z(result.SystematicFraction), 1e-8);
        Assert.Equal(-1.644853627, Z(result.SystematicFractionUpper.Value), 1e-8);
    }

    [Fact]
    public void FewBinsGiveNoUpperLimit()
    {
        OverdispersionResult result = Overdispersion.Measure(CountData.Create([90, 130, 100], [100, 100, 100]));
        Assert.Null(result.SystematicFractionUpper);
        Assert.Contains("too few bins", result.Warning);
    }

    [Fact]
    public void SparseSummaryIsRefused() =>
        Assert.Equal(
            "TooFewCounts",
            Assert.Throws<CountDataException>(() => Overdispersion.Measure(500, 444, 659)).ErrorId
        );

    [Fact]
    public void PassesOnTheWarningOfTheFit() =>
        Assert.Contains(
            "Degenerate.",
            Overdispersion
                .Measure(Draws.PowerLaw(100, 100, 1) with { Fit = new FitContext(0, []) { Warning = "Degenerate." } })
                .Warning
        );

    // With no fitted parameters every sum is additive, so two halves give what the whole gives.
    [Fact]
    public void SeveralDatasetsShareOneScatter()
    {
        CountData whole = new CountSimulation(Draws.PowerLaw(200, 500, 1), 0.1).Draw(3);
        CountData[] halves =
        [
            CountData.Create(whole.Counts[..100], whole.Model[..100]),
            CountData.Create(whole.Counts[100..], whole.Model[100..]),
        ];
        Near.Relative(
            Overdispersion.Measure(whole).SystematicFraction,
            Overdispersion.Measure(halves).SystematicFraction,
            1e-9
        );
        Assert.Equal(0.1, Overdispersion.Measure(halves).SystematicFraction, 0.02);
    }
}
