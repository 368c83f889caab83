using MathNet.Numerics.Distributions;

namespace PoissonStats.Tests;

public class NestedComparisonTests
{
    private static readonly CountData Flat = CountData.Create([800, 700, 800], [800, 800, 800]);

    [Fact]
    public void OneBinMatchesTheClosedForms()
    {
        ComparisonResult result = NestedComparison.Run(Flat, Flat with { Model = Flat.Counts }, 1, new() { SystematicFraction = 0.058, Trials = 20 });
        double deltaC = 2 * (100 + (700 * Math.Log(7.0 / 8))), p = 2 * Normal.CDF(0, 1, -Math.Sqrt(deltaC / (1 + (0.058 * 0.058 * 800))));
        Near.Relative(deltaC, result.DeltaC, 1e-12);
        Near.Relative(2 * Normal.CDF(0, 1, -Math.Sqrt(deltaC)), result.PlainPValue, 1e-9);
        Near.Relative(OverdispersedChi2.Evaluate(deltaC, 1, 2 * 0.058 * Math.Sqrt(700)).PValue, result.OverdispersedPValue, 1e-9);
        Near.Relative(p, result.PValue, 1e-9);
        Near.Relative(1 - Math.Pow(1 - p, 20), result.GlobalPValue, 1e-9);
    }

    [Fact]
    public void RefusesOtherDataAndSaysWhenTheLargerModelIsWorse()
    {
        Assert.Equal("DifferentData", Assert.Throws<CountDataException>(() => NestedComparison.Run(Flat, Flat with { Counts = [1, 2, 3] }, 1)).ErrorId);
        ComparisonResult worse = NestedComparison.Run(Flat with { Model = Flat.Counts }, Flat, 1);
        Assert.Equal(1, worse.PValue);
        Assert.Contains("fits worse", worse.Warning);
    }

    [Fact]
    public void SimulationAgreesWithChi2WhereThatHolds()
    {
        CountData data = Draws.PowerLaw(40, 200, 2);
        CountFit baseline = new CountFitter("polynomial").Fit(data with { Counts = [.. data.Counts.Select((_, i) => i < 20 ? 204.0 : 197)] });
        CountFit sloped = new CountFitter("exponential + constant", new() { Freeze = new Dictionary<string, double> { ["exponential.Scale"] = 20 }, Limit = new Dictionary<string, (double, double)> { ["exponential.Norm"] = (-1e3, 1e3) } }).Fit(baseline.Fitted[0]);
        ComparisonResult result = NestedComparison.Run(baseline, sloped, new() { Simulations = 600 });
        Assert.Equal(result.PlainPValue, result.PValue, 4 * Math.Sqrt(result.PlainPValue / 600));
    }
}
