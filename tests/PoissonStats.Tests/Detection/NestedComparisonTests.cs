using MathNet.Numerics.Distributions;

namespace PoissonStats.Tests;

public class NestedComparisonTests
{
    private static readonly CountData Flat = CountData.Create([800, 700, 800], [800, 800, 800]);

    [Fact]
    public void OneBinMatchesTheClosedForms()
    {
        ComparisonResult result = NestedComparison.Run(
            Flat,
            Flat with
            {
                Model = Flat.Counts,
            },
            1,
            new() { SystematicFraction = 0.058, Trials = 20 }
        );
        double deltaC = 2 * (100 + (700 * Math.Log(7.0 / 8))),
            p = 2 * Normal.CDF(0, 1, -Math.Sqrt(deltaC / (1 + (0.058 * 0.058 * 800))));
        Near.Relative(deltaC, result.DeltaC, 1e-12);
        Near.Relative(2 * Normal.CDF(0, 1, -Math.Sqrt(deltaC)), result.PlainPValue, 1e-9);
        Near.Relative(
            OverdispersedChi2.Evaluate(deltaC, 1, 2 * 0.058 * Math.Sqrt(700)).PValue,
            result.OverdispersedPValue,
            1e-9
        );
        Near.Relative(p, result.PValue, 1e-9);
        Near.Relative(1 - Math.Pow(1 - p, 20), result.GlobalPValue, 1e-9);
    }

    [Fact]
    public void RefusesOtherDataAndSaysWhenTheLargerModelIsWorse()
    {
        Assert.Equal(
            "DifferentData",
            Assert
                .Throws<CountDataException>(() => NestedComparison.Run(Flat, Flat with { Counts = [1, 2, 3] }, 1))
                .ErrorId
        );
        ComparisonResult worse = NestedComparison.Run(Flat with { Model = Flat.Counts }, Flat, 1);
        Assert.Equal(1, worse.PValue);
        Assert.Contains("fits worse", worse.Warning);
    }

    [Fact]
    public void SimulationAgreesWithChi2WhereThatHolds()
    {
        CountData data = Draws.PowerLaw(40, 200, 2);
        CountFit baseline = new CountFitter("polynomial").Fit(
            data with
            {
                Counts = [.. data.Counts.Select((_, i) => i < 20 ? 204.0 : 197)],
            }
        );
        CountFit sloped = new CountFitter(
            "exponential + constant",
            new()
            {
                Freeze = new Dictionary<string, double> { ["exponential.Scale"] = 20 },
                Limit = new Dictionary<string, (double, double)> { ["exponential.Norm"] = (-1e3, 1e3) },
            }
        ).Fit(baseline.Fitted[0]);
        ComparisonResult result = NestedComparison.Run(baseline, sloped, new() { Simulations = 600 });
        Assert.Equal(result.PlainPValue, result.PValue, 4 * Math.Sqrt(result.PlainPValue / 600));
    }

    // Exact Poisson sums: with the other bins fixed, a free bin of mean 2 reaches p < 0.05 at 0 counts alone, e⁻² =
    // 13.5% of the time.
    [Theory]
    [InlineData(2, true)]
    [InlineData(9, true)]
    [InlineData(11, false)]
    [InlineData(50, false)]
    public void WarnsWhereTheModelsDifferOverFewCounts(double mean, bool warns)
    {
        double rate = 0;
        for (int y = 0; y < 150; y++)
        {
            CountData data = CountData.Create([y, 1000], [mean, 1000]);
            ComparisonResult result = NestedComparison.Run(data, data with { Model = data.Counts }, 1);
            rate += result.PValue < 0.05 ? Poisson.PMF(mean, y) : 0;
            Assert.Equal(warns && y != mean, result.Warning?.Contains("χ² may not hold") == true);
        }

        Assert.True(warns || Math.Abs(rate - 0.05) < 0.015, $"{rate}");
        Assert.True(mean != 2 || rate > Math.Exp(-2));
    }

    [Theory]
    [InlineData(1, 3, true)]
    [InlineData(1, 20, false)]
    [InlineData(0.01, 3, false)]
    public void WarnsOfASparseBackgroundThatMatters(double scale, double background, bool warns)
    {
        static double[] All(double value) => [.. Enumerable.Repeat(value, 100)];
        CountData data = CountData.Create(All(Math.Round(4 + (scale * background))), All(3)) with
        {
            BackgroundCounts = All(background),
            BackgroundScale = All(scale),
        };
        Assert.Equal(
            warns,
            NestedComparison.Run(data, data with { Model = All(4) }, 1).Warning?.Contains("background counts") == true
        );
    }

    // Wilks' theorem. The baseline leaves the template out, so a draw that kept its own model for it would never
    // improve.
    [Theory]
    [InlineData(null)]
    [InlineData(300.0)]
    public void TemplatesAreSimulated(double? minimumCounts)
    {
        CountData table = CountData.Create(
            [.. Enumerable.Range(0, 40).Select(i => i < 20 ? 202.0 : 197)],
            [.. Enumerable.Range(0, 40).Select(i => i < 20 ? 1.0 : 0)]
        );
        table = Binner.Apply(table, new() { MinimumCounts = minimumCounts });
        CountFit flat = new CountFitter("polynomial").Fit(table);
        CountFit step = new CountFitter(
            "polynomial + template",
            new() { Limit = new Dictionary<string, (double, double)> { ["template.Norm"] = (-100, 100) } }
        ).Fit(table);
        ComparisonResult result = NestedComparison.Run(flat, step, new() { Simulations = 600 });
        Assert.InRange(result.PlainPValue, 0.2, 0.3);
        Assert.Equal(result.PlainPValue, result.PValue, 4 * Math.Sqrt(result.PlainPValue / 600));
    }
}
