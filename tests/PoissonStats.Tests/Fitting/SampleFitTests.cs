namespace PoissonStats.Tests;

/// <summary>
/// Fits of wabs*powerlaw to module/samples/source.pha through its response. The expected values are printed by
/// sample_fits.py beside this file: astropy reads the files, numpy folds the model, and scipy's Nelder–Mead and Brent
/// find the minimum and the 90% profile limits. On Chandra's 3C 273 that script gives C = 497.1445 and W = 35.6552,
/// as Sherpa 4.17.1 does.
/// </summary>
[Trait("Uses", "Vectors")]
public class SampleFitTests
{
    private const double NormUnit = 1e-4;

    [Fact]
    public void CHoldsOnSingleChannels()
    {
        CountFit fit = Fit(FitStatistic.CStat, Read(0.5, 6.98));
        AssertFit(fit, FitStatistic.CStat, bins: 163, statistic: 177.7562);
        AssertParameter(fit, "wabs.NH", 0.16114, 0.14124, 0.18134);
        AssertParameter(fit, "powerlaw.Index", 1.64213, 1.57863, 1.70617);
        AssertNorm(fit, 4.43037, 4.14788, 4.73249);
    }

    [Fact]
    public void CHoldsOnGroups()
    {
        CountFit fit = Fit(FitStatistic.CStat, Read(0.5, 6.98, minimumCounts: 25));
        AssertFit(fit, FitStatistic.CStat, bins: 96, statistic: 101.9384);
        AssertParameter(fit, "wabs.NH", 0.16126, 0.14136, 0.18146);
        AssertParameter(fit, "powerlaw.Index", 1.64262, 1.57911, 1.70666);
        AssertNorm(fit, 4.43235, 4.14972, 4.73462);
    }

    [Fact]
    public void WHoldsOnSingleChannels()
    {
        CountFit fit = Fit(null, Read(0.5, 6.98));
        AssertFit(fit, FitStatistic.WStat, bins: 163, statistic: 164.7899);
        AssertParameter(fit, "wabs.NH", 0.18476, 0.16362, 0.20627);
        AssertParameter(fit, "powerlaw.Index", 1.76878, 1.69872, 1.83978);
        AssertNorm(fit, 4.72184, 4.40481, 5.06285);
    }

    [Fact]
    public void WHoldsOnGroups()
    {
        CountFit fit = Fit(null, Read(0.5, 6.98, minimumCounts: 25));
        AssertFit(fit, FitStatistic.WStat, bins: 96, statistic: 88.9815);
        AssertParameter(fit, "wabs.NH", 0.18480, 0.16366, 0.20631);
        AssertParameter(fit, "powerlaw.Index", 1.76887, 1.69883, 1.83984);
        AssertNorm(fit, 4.72261, 4.40558, 5.06360);
    }

    [Fact]
    public void CHoldsInAJointFitOfTwoBands()
    {
        CountFit fit = FitBands(FitStatistic.CStat);
        AssertFit(fit, FitStatistic.CStat, bins: 163, statistic: 171.9710);
        AssertParameter(fit, "wabs.NH", 0.14807, 0.12638, 0.17007);
        AssertParameter(fit, "powerlaw.Index", 1.52260, 1.41955, 1.62621);
        AssertNorm(fit, 4.28957, 4.00351, 4.59719, "soft");
        AssertNorm(fit, 3.75746, 3.29594, 4.28198, "hard");
    }

    [Fact]
    public void WHoldsInAJointFitOfTwoBands()
    {
        CountFit fit = FitBands(null);
        AssertFit(fit, FitStatistic.WStat, bins: 163, statistic: 163.2177);
        AssertParameter(fit, "wabs.NH", 0.17662, 0.15310, 0.20057);
        AssertParameter(fit, "powerlaw.Index", 1.69879, 1.58413, 1.81476);
        AssertNorm(fit, 4.62392, 4.29311, 4.98285, "soft");
        AssertNorm(fit, 4.29879, 3.73166, 4.95210, "hard");
    }

    private static CountData Read(double low, double high, double? minimumCounts = null, string group = null) =>
        CountDataReader.Read(
            Path.Combine(Shared.Repository, "module", "samples", "source.pha"),
            new ImportOptions
            {
                Range = (low, high),
                MinimumCounts = minimumCounts,
                Group = group,
            }
        )[0];

    private static CountFit Fit(FitStatistic? statistic, CountData data) =>
        new CountFitter("wabs*powerlaw", new() { FitStatistic = statistic, Confidence = 0.9 }).Fit(data);

    private static CountFit FitBands(FitStatistic? statistic) =>
        new CountFitter(
            "wabs*powerlaw",
            new()
            {
                FitStatistic = statistic,
                Confidence = 0.9,
                Global = ["wabs.NH", "powerlaw.Index"],
            }
        ).Fit([Read(0.5, 1.98, group: "soft"), Read(2.02, 6.98, group: "hard")]);

    private static void AssertFit(CountFit fit, FitStatistic kind, int bins, double statistic)
    {
        Assert.Equal((true, kind, bins), (fit.Converged, fit.FitStatistic, fit.Bins));
        Assert.Equal(statistic, fit.Statistic, 1e-3);
    }

    private static void AssertNorm(CountFit fit, double value, double lower, double upper, string group = null) =>
        AssertParameter(fit, "powerlaw.Norm", value * NormUnit, lower * NormUnit, upper * NormUnit, group);

    private static void AssertParameter(
        CountFit fit,
        string name,
        double value,
        double lower,
        double upper,
        string group = null
    )
    {
        FitParameter parameter = fit.Parameters.Single(p => p.Name == name && p.Group == group);
        double tolerance = 0.002 * (upper - lower);
        Assert.Equal(value, parameter.Value, tolerance);
        Assert.Equal(lower, parameter.Lower.Value, tolerance);
        Assert.Equal(upper, parameter.Upper.Value, tolerance);
    }
}
