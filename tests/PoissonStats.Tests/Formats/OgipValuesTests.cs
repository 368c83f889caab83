namespace PoissonStats.Tests;

// Expected values follow by hand from the files written here and OGIP 92-007.
public class OgipValuesTests : OgipFolder
{
    private static readonly FitsField Channels = Field("CHANNEL", 1, 2);
    private static readonly FitsField OneGroup = Field("GROUPING", 1, -1);

    [Theory]
    [InlineData(false, 10, 15, true)]
    [InlineData(null, 10, 15, true)]
    [InlineData(true, 10, 15, false)]
    [InlineData(false, 2, 3, false)]
    [InlineData(false, 3.179, 3, false)]
    [InlineData(false, 0, 0, false)]
    public void WholeCountsKeepErrorsThatSaySomethingNew(bool? poisson, double first, double second, bool kept)
    {
        FitsWriter file = Pha([.. Counts(4, 9), Field("STAT_ERR", first, second)], ("POISSERR", poisson));
        double[] expected = kept ? [first, second] : null;
        Assert.Equal(expected, Import(file).Error);
        Assert.Equal(expected, WithBackground(file).BackgroundError);
    }

    [Fact]
    public void WholeValuesWithTheirOwnErrorsAreJudgedByChi2()
    {
        CountData data = Import(Pha([.. Counts(4, 9, 7), Field("STAT_ERR", 10, 15, 12)], ("POISSERR", false)));
        Assert.True(new CountFitter("powerlaw").Fit(data).Datasets()[0].NeedsChi2());
    }

    [Fact]
    public void StatErrMayBeAKeyword() =>
        Assert.Equal([7, 7], Import(Pha(Counts(4, 9), ("POISSERR", false), ("STAT_ERR", 7))).Error);

    [Fact]
    public void SysErrIsAFractionOfAGroupsSum()
    {
        FitsWriter file = Pha([.. Counts(100.5, 19.5), Field("STAT_ERR", 3, 4), OneGroup], ("SYS_ERR", 0.1));
        Assert.Equal(13, Import(file).Error.Single(), 12);
        Assert.Equal(double.Hypot(4, 1.95), Import(file, new() { Ungrouped = true }).Error[1], 12);
        Assert.Equal(13, WithBackground(file, OneGroup).BackgroundError.Single(), 12);
    }

    [Fact]
    public void AModelledBackgroundIsFittedByPGStat()
    {
        CountData data = WithBackground(Pha([Channels, Field("RATE", 0.015, -0.005), Field("STAT_ERR", 0.01, 0.02)]));
        Assert.Equal([1.5, -0.5], data.BackgroundCounts);
        Assert.Equal([1, 2], data.BackgroundError);
        Assert.Equal(FitStatistic.PGStat, LikelihoodChoice.For(data, null).Statistic);
    }

    [Fact]
    public void ErrorsOnSourceAndBackgroundAreFittedByChi2()
    {
        Write("b.pha", Pha([.. Counts(2, 4), Field("STAT_ERR", 8, 24)], ("POISSERR", false), ("BACKSCAL", 2)));
        CountData data = Import(Pha([.. Counts(10.5, 20.5), Field("STAT_ERR", 3, 5)], ("BACKFILE", "b.pha")));
        Likelihood chi2 = LikelihoodChoice.For(data, null);
        Assert.Equal([9.5, 18.5], chi2.Data.Counts);
        Assert.Equal([5, 13], chi2.Data.Error);
    }

    [Theory]
    [InlineData(true, 1.5)]
    [InlineData(false, 0)]
    public void AFractionalBackgroundWithoutErrorsSaysWhatWasAssumed(bool poisson, double error)
    {
        CountData data = WithBackground(Pha(Counts(2.25, 2.25), ("POISSERR", poisson)));
        Assert.Equal([error, error], data.BackgroundError);
        Assert.Contains("no STAT_ERR", data.Origin.Warning);
    }

    // The scales are 1 and 10.
    [Fact]
    public void AGroupKeepsItsScaledBackgroundAndItsError()
    {
        FitsField regions = Field("BACKSCAL", 1, 0.1);
        CountData counts = WithBackground(Pha([.. Counts(30, 10), regions]), OneGroup);
        Assert.Equal(40, counts.BackgroundCounts.Single());
        Assert.Equal(130, counts.BackgroundScale[0] * 40, 12);
        Assert.Equal(counts.BackgroundScale, counts.OnChannels().Summed([0, 2]).BackgroundScale);

        CountData values = WithBackground(Pha([.. Counts(0.5, -0.5), Field("STAT_ERR", 3, 0.4), regions]), OneGroup);
        foreach (CountData data in new[] { values, values.OnChannels().Summed([0, 2]) })
        {
            Assert.Equal(-4.5, data.BackgroundScale[0] * data.BackgroundCounts[0], 12);
            Assert.Equal(5, data.BackgroundScale[0] * data.BackgroundError[0], 12);
        }
    }

    [Theory]
    [InlineData("none")]
    [InlineData("gone.pha")]
    public void AGratingsSideBandsAreItsBackground(string named)
    {
        FitsField[] fields = [.. Counts(1, 2), Field("BACKGROUND_UP", 3, 4), Field("BACKGROUND_DOWN", 5, 6)];
        FitsWriter file = Pha(fields, ("BACKSCAL", 2), ("BACKSCUP", 3), ("BACKSCDN", 5), ("BACKFILE", named));
        Assert.Equal([8, 10], Import(file).BackgroundCounts);
        Assert.Equal([0.25, 0.25], Import(file).BackgroundScale);
        Assert.Equal(named != "none", Import(file).Origin.Warning is not null);
        Assert.Null(Import(file, new() { NoBackground = true }).BackgroundCounts);
        Assert.Equal([7, 7], Import(file, new() { Background = Write("b.pha", Pha(Counts(7, 7))) }).BackgroundCounts);
        Assert.Contains("BACKSCDN", Fails("BadScaling", () => Import(Pha(fields, ("BACKSCUP", 3)))).Message);
    }

    [Fact]
    public void TheExposureMayDifferByChannel()
    {
        Write("b.pha", Pha([.. Counts(1, 1, 1), Field("EXPOSURE", 400, 100, 100)]));
        FitsField[] fields =
        [
            Arrays("CHANNEL", [1, 2, 3]),
            Arrays("RATE", [1, 1, 1]),
            Arrays("EXPOSURE", [50, 200, 0]),
        ];
        CountData data = Import(Pha(fields, ("BACKFILE", "b.pha")));
        Assert.Equal([50, 200], data.Counts);
        Assert.Equal([50, 200], data.Channels.AreaScale.Select(share => share * data.Exposure.Value));
        Assert.Equal([0.125, 2], data.BackgroundScale);
    }

    [Fact]
    public void RatesWithARoundedExposureAreCounts()
    {
        FitsField rates = FitsField.Of("RATE", "E", [333 / 1234.5678, 40_000 / 1234.5678]);
        CountData data = Import(Pha([Channels, rates], ("EXPOSURE", 1234.57), ("POISSERR", true)));
        Assert.Equal([333, 40_000], data.Counts);
        Assert.Null(data.Origin.Warning);
    }

    [Fact]
    public void QualityMayBeLogical() =>
        Assert.Equal([2], Import(Pha([.. Counts(1, 2), FitsField.Of("QUALITY", "L", ['T', 'F'])])).Counts);

    [Fact]
    public void ChannelsThatAreBadInTheBackgroundAreLeftOut()
    {
        CountData data = WithBackground(Pha([.. Counts(double.NaN, 3), Field("QUALITY", 5, 0)]));
        Assert.Equal([3], data.BackgroundCounts);
        Assert.Contains("1 channel is left out", data.Origin.Warning);
    }

    [Fact]
    public void HduClas3SaysWhichColumnTheErrorsGoWith()
    {
        FitsField[] fields = [.. Counts(4, 9), Field("RATE", 0.04, 0.09), Field("STAT_ERR", 0.02, 0.03)];
        Assert.Null(Import(Pha(fields, ("HDUCLAS3", "RATE"))).Error);
    }

    [Theory]
    [InlineData("TUNIT2", "count/s", "count/s")]
    [InlineData("TUNIT2", "counts/keV", "keV")]
    [InlineData("HDUCLAS3", "RATE", "HDUCLAS3")]
    [InlineData("CORRFILE", "c.cor", "CORRFILE")]
    [InlineData("HDUCLAS2", "NET", "second time")]
    public void WhatIsNotHonouredWarns(string key, string value, string text)
    {
        var options = new ImportOptions { Background = Write("b.pha", Pha(Counts(1, 1))) };
        Assert.Contains(text, Import(Pha(Counts(1, 2), (key, value)), options).Origin.Warning);
    }

    [Fact]
    public void ABackgroundThatNamesItselfHasNone() =>
        Assert.Null(Import(Pha(Counts(1, 2), ("HDUCLAS2", "BKG"), ("BACKFILE", "a.pha"))).BackgroundCounts);

    [Fact]
    public void TheHeadersDescribeTheObservation()
    {
        (string, object)[] keywords =
        [
            ("EXPOSURE", 1),
            ("INSTRUME", "PCA"),
            ("TSTART", 2),
            ("TSTOP", 3),
            ("TIMEUNIT", "d"),
        ];
        var primary = new FitsWriter(("TELESCOP", "XTE"), ("OBJECT", "Crab"));
        CountData data = Import(primary.Table("SPECTRUM", Counts(1), keywords));
        Assert.Equal(("XTE", "PCA", "Crab"), (data.Telescope, data.Instrument, data.Object));
        Assert.Equal((172_800, 259_200), (data.Start.Value, data.Stop.Value));

        data = Import(Pha(Counts(1), ("TELESCOP", "unknown"), ("TSTART", "noon"), ("TLMIN1", "INDEF")));
        Assert.Equal((null, null), (data.Telescope, data.Start));
    }

    // The statistics and indices are those of independent fits with numpy.
    [SharedTheory]
    [InlineData("fermi/bn090217206_n6_srcspectra.pha", null, null, 10, 900, 233.093, 1.1936)]
    [InlineData("hxmt/P011160506306_HE_TOTAL.fits", "RSP", "BKG", 28, 250, 44.982, 2.1180)]
    public void RealModelledBackgroundsGiveTheReferenceFit(
        string file,
        string response,
        string background,
        double low,
        double high,
        double statistic,
        double index
    )
    {
        string Beside(string kind) =>
            kind is null ? null : Shared.Data(file.Replace("TOTAL", kind, StringComparison.Ordinal));
        var options = new ImportOptions
        {
            Range = (low, high),
            Response = Beside(response),
            Background = Beside(background),
        };
        CountData data = CountDataReader.Read(Shared.Data(file), options).Single();
        CountFit fit = new CountFitter("powerlaw").Fit(data);
        Assert.Null(data.Origin.Warning);
        Assert.Equal(statistic, fit.Statistic, 3);
        Assert.Equal(index, fit.Parameters[1].Value, 4);
    }

    private CountData WithBackground(FitsWriter background, params FitsField[] more) =>
        Import(Pha([.. Counts(5, 6), .. more]), new() { Background = Write("b.pha", background) });
}
