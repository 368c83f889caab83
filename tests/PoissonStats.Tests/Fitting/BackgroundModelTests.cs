using PoissonStats.Calibration;
using PoissonStats.Fitting.Backgrounds;

namespace PoissonStats.Tests;

public class BackgroundModelTests
{
    private static readonly CountData Sample = CountDataReader.Read(
        Path.Combine(Shared.Repository, "module", "samples", "source.pha"),
        new() { Range = (0.5, 7) }
    )[0];

    // With flat models, the background is that of its region, and the source what is left.
    [Fact]
    public void TwoConstantsHaveAClosedForm()
    {
        CountData data = CountData.Create([9, 12, 7, 12]) with
        {
            BackgroundCounts = [20, 14, 17, 13],
            BackgroundScale = [0.25, 0.25, 0.25, 0.25],
        };
        CountFit fit = new CountFitter("constant", new() { BackgroundExpression = "constant" }).Fit(data);
        Assert.Equal(
            (8, 2, FitStatistic.CStat, "None"),
            (fit.Bins, fit.FreeParameters, fit.FitStatistic, fit.BackgroundResponse)
        );
        Assert.Equal(16, fit.Get("background:constant.Factor").Value, 1e-4);
        Assert.Equal(6, fit.Get("constant.Factor").Value, 1e-4);
        Near.Relative(Math.Sqrt((10.0 / 4) + (16.0 / 4 / 16)), fit.Get("constant.Factor").Error.Value, 1e-4);
        Near.Relative(-0.25 * 16 / 4, fit.Covariance[0, 1], 1e-4);
    }

    // The sample was drawn with 12 counts in 0.04 keV and 20,000 s of its background region.
    [Fact]
    public void WithoutAResponseTheModelIsInCountsPerSecondAndKeV()
    {
        CountFit fit = new CountFitter("wabs*po", new() { BackgroundExpression = "constant" }).Fit(Sample);
        double[] truth = [SampleSpectrum.Column, SampleSpectrum.Norm, SampleSpectrum.Index, 1, 12 / 0.04 / 20_000];
        Assert.All(fit.Parameters.Zip(truth), pair =>
            Assert.Equal(pair.Second, pair.First.Value, 3 * (pair.First.Error ?? 0))
        );
        Assert.Equal(["source", "source bkg"], fit.Data);
        Assert.Null(fit.Warning);
    }

    // The reference needs no background model. The search merges the source's energies, and the background has none.
    [SharedFact]
    public void ABackgroundWithoutAResponseGoesWithAFineOne()
    {
        CountData data = CountDataReader.Read(Shared.Data("chandra/obs1.pi"), new() { Range = (0.5, 7) })[0];
        FitParameter expected = new CountFitter("wabs*po", new() { FitStatistic = FitStatistic.ShiftedPoisson })
            .Fit(data)
            .Get("powerlaw.Index");
        CountFit fit = new CountFitter("wabs*po", new() { BackgroundExpression = "po" }).Fit(data);
        Assert.Equal("None", fit.BackgroundResponse);
        Assert.Equal(expected.Value, fit.Get("powerlaw.Index").Value, expected.Error.Value);
    }

    [Fact]
    public void ThroughAResponseTheSourceRegionHoldsTheScaledBackground()
    {
        var options = new FitOptions
        {
            BackgroundExpression = "po",
            BackgroundResponse = BackgroundResponse.Source,
            Freeze = ModelCase.Parse("po.Norm=1e-3 po.Index=2 background:po.Norm=4e-3 background:po.Index=2"),
        };
        CountFit fit = new CountFitter("po", options).Fit(Sample);
        double[] unit = Instrument.Sample.Fold("po", [1e-3, 2, 1]);
        Assert.All(unit.Zip(fit.GetData()[0].Model, fit.GetData()[1].Model), bin =>
        {
            // The matrix, with its scales, is kept in single precision.
            Near.Relative(1.4 * bin.First, bin.Second, 1e-7);
            Near.Relative(4 * bin.First, bin.Third, 1e-9);
        });
    }

    [Fact]
    public void ABackgroundThatNamesAResponseIsFoldedThroughIt()
    {
        string path = Path.Combine(Shared.Repository, "module", "samples", "source.pha");
        string other = Path.Combine(Shared.Repository, "module", "samples", "blackbody.pha");
        CountData data = CountDataReader.Read(path, new() { Range = (0.5, 7), Background = other })[0];
        var options = new FitOptions
        {
            BackgroundExpression = "bb",
            Freeze = ModelCase.Parse("background:bb.Norm=1e-5 background:bb.KT=1"),
        };
        CountFit fit = new CountFitter("wabs*po", options).Fit(data);
        CountFit alone = new CountFitter("bb", new() { Freeze = ModelCase.Parse("bb.Norm=1e-5 bb.KT=1") }).Fit(
            CountDataReader.Read(other, new() { Range = (0.5, 7), NoBackground = true })[0]
        );
        Assert.Equal("Own", fit.BackgroundResponse);
        Assert.All(alone.GetData()[0].Model.Zip(fit.GetData()[1].Model), bin =>
            Near.Relative(bin.First, bin.Second, 1e-9)
        );
    }

    [Fact]
    public void ItsRegionsMakeTheSpectrumAgain()
    {
        CountData grouped = Binner.Apply(
            Sample,
            new() { MinimumCounts = 25 },
            new() { DetectorIndex = Sample.Channels.DetectorIndex }
        );
        CountFit fit = new CountFitter("wabs*po", new() { BackgroundExpression = "constant" }).Fit(grouped);
        CountData whole = Regions.Rejoin(fit.GetData()).Single();
        Assert.Equal(grouped.BackgroundCounts, whole.BackgroundCounts);
        Assert.Equal(
            new CountFitter("wabs*po").Fit(grouped).Statistic,
            new CountFitter("wabs*po").Fit(fit.GetData()).Statistic,
            1e-6
        );

        // The background is drawn from its model, and not from its smoothed counts.
        CountData lined = whole with
        {
            Channels = whole.Channels with { BackgroundModel = [1e6, .. whole.Channels.BackgroundModel[1..]] },
        };
        Assert.InRange(new CountSimulation(lined).Draw(seed: 1).Channels.BackgroundCounts[0], 0.99e6, 1.01e6);
        Near.Relative(fit.GetData()[0].Model.Sum(), whole.Model.Sum() + (0.1 * fit.GetData()[1].Model.Sum()), 1e-7);
    }

    [Fact]
    public void EachSpectrumOfAGroupHasItsOwnBackground()
    {
        CountData brighter = Sample with
        {
            Name = "b",
            BackgroundCounts = [.. Sample.BackgroundCounts.Select(counts => 2 * counts)],
        };
        brighter = brighter with { Channels = Sample.Channels with { BackgroundCounts = brighter.BackgroundCounts } };
        CountData[] data = [Sample with { Group = "g" }, brighter with { Group = "g" }];
        CountFit fit = new CountFitter("wabs*po", new() { BackgroundExpression = "constant" }).Fit(data);
        FitParameter[] levels = [.. fit.Parameters.Where(parameter => parameter.Dataset is not null)];
        Assert.Equal(
            ["source:background:constant.Factor", "b:background:constant.Factor"],
            levels.Select(level => level.FullName)
        );
        Assert.Equal(2, levels[1].Value / levels[0].Value, 0.1);
        Assert.Equal(4 * Sample.Bins, SimultaneousFit.Measure(fit.GetData()).Bins);
    }

    [Fact]
    public void AWrongBackgroundIsCaughtInItsRegion()
    {
        CountData data = new Scene(Instrument.Sample, 3000, 0.2, 0.5).Draw(new RandomStream(1));
        CountFit fit = new CountFitter("wabs*po", new() { BackgroundExpression = "constant" }).Fit(data);
        Assert.Equal(Verdict.Rejected, CombinedTest.Run(fit.GetData()[1]).Verdict);
    }

    [Fact]
    public void ComparisonsDrawAndRefitBothRegions()
    {
        var options = new FitOptions { BackgroundExpression = "constant" };
        CountFit small = new CountFitter("wabs*po", options).Fit(Sample);
        CountFit large = new CountFitter("wabs*po", options with { BackgroundExpression = "po" }).Fit(Sample);
        double exact = NestedComparison.Run(small, large).PValue;
        Assert.Equal(exact, NestedComparison.Run(small, large, new() { Simulations = 99, Seed = 1 }).PValue, 0.15);
        Assert.Equal(
            "DifferentData",
            Assert
                .Throws<CountDataException>(() => NestedComparison.Run(new CountFitter("po").Fit(Sample), large))
                .ErrorId
        );
    }

    [Fact]
    public void WhatCannotBeModelledIsRefused()
    {
        string Fault(CountData data, BackgroundResponse? response = null) =>
            Assert
                .Throws<CountDataException>(() =>
                    new CountFitter("po", new() { BackgroundExpression = "po", BackgroundResponse = response }).Fit(
                        data
                    )
                )
                .ErrorId;

        Assert.Equal("MissingBackground", Fault(Sample.WithoutBackground()));
        Assert.Equal("NotCounts", Fault(Sample with { BackgroundError = Sample.BackgroundScale }));
        Assert.Equal("MissingResponse", Fault(Sample, BackgroundResponse.Own));
        Assert.Throws<ArgumentException>(() =>
            new CountFitter("po", new() { BackgroundExpression = "po", FitStatistic = FitStatistic.WStat })
        );
    }
}
