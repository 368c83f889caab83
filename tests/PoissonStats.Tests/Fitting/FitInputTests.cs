using static PoissonStats.Tests.TableFiles;

namespace PoissonStats.Tests;

/// <summary>Input that can be fitted, but likely not as the user meant.</summary>
public class FitInputTests
{
    [Theory]
    [InlineData(8, true)]
    [InlineData(2000, false)]
    public void BinsTooWideForAFactorAreSaid(int bins, bool warns)
    {
        CountFit fit = new CountFitter("wabs*powerlaw").Fit(
            FitCases.Table("wabs*powerlaw", [1, 1e5, 2, 1], bins: bins)
        );
        Assert.Equal(warns, fit.Warning?.Contains("factors change within them") == true);
    }

    private static readonly double[] Counts = [9, 0, 4, 1, 16, 6];

    [Theory]
    [InlineData(new[] { 3, 1, 2, 1, 4, 2.45 }, true)]
    [InlineData(new[] { 4.12, 1.87, 3.18, 2.32, 5.09, 3.6 }, true)]
    [InlineData(new[] { 2.0, 2, 2, 2, 2, 2 }, false)]
    public void ErrorsThatRestateTheCountsLeaveThemCounts(double[] errors, bool restate)
    {
        CountData data = CountData.Create(Counts, error: errors);
        CountFit fit = new CountFitter("constant").Fit(data);

        // Both C and χ² with equal errors are least at the mean.
        Assert.Equal((restate ? FitStatistic.CStat : FitStatistic.Chi2, null), (fit.FitStatistic, fit.Warning));
        Near.Relative(6, fit.Parameters[0].Value, 1e-4);
        Assert.Equal(
            restate,
            $"{new CountFitter("constant", new() { FitStatistic = FitStatistic.Chi2 }).Fit(data).Warning}".Contains(
                "biases"
            )
        );
    }

    [Fact]
    public void EdgesUnderOtherNamesAreReadOrWarnedOf()
    {
        const string Rows = ",Counts,Model\n1,2,90,90\n2,3,40,40\n3,4,45,20\n4,5,15,15\n5,6,9,9\n";
        Assert.Equal([1, 2, 3, 4, 5], One("ENERG_LO,ENERG_HI" + Rows).Low);
        Assert.Contains("ignored columns (From, To)", new CountFitter("powerlaw").Fit(One("From,To" + Rows)).Warning);
        Assert.Contains("ignored columns (From, To)", LineScanWarning(One("From,To" + Rows)));
        Assert.Null(new CountFitter("template").Fit(One("From,To" + Rows)).Warning);
    }

    [Fact]
    public void ExportedSpectraShareOneWarningThatTheyHaveNoResponse()
    {
        CountData spectrum = FitCases.Table("powerlaw", [1000, 2, 1]) with { Exposure = 1e4, Unit = "keV" };
        string warning = new CountFitter("powerlaw")
            .Fit([spectrum with { Name = "a" }, spectrum with { Name = "b" }])
            .Warning;
        Assert.Matches("^a, b: There is no response[^:]*$", warning);
    }

    // 6 × 4 × 0.25 of 36 counts are 17%.
    [Fact]
    public void CStatSaysWhatBackgroundItIgnores()
    {
        var fitter = new CountFitter("constant", new() { FitStatistic = FitStatistic.CStat });
        CountData With(double scale) =>
            new(Counts) { BackgroundCounts = [4, 4, 4, 4, 4, 4], BackgroundScale = [.. Counts.Select(_ => scale)] };
        Assert.Contains("ignores the background, which gives 17% of the counts", fitter.Fit(With(0.25)).Warning);
        Assert.Null(fitter.Fit(With(0.001)).Warning);
        Assert.Null(fitter.Fit(new CountData(Counts)).Warning);
    }

    // No line shows at 6.4 keV in these data: frozen there, it leaves W as it is.
    [SharedFact]
    public void ALineThatLeavesItsStartIsNamed()
    {
        CountData data = CountDataReader.Read(Shared.Data("chandra/3c273.pi"), new() { Range = (0.5, 7) })[0];
        CountFit Fit(double start) =>
            new CountFitter(
                "tbabs*(powerlaw+zgauss)",
                new()
                {
                    Start = new Dictionary<string, double> { ["zgauss.Center"] = start },
                    Freeze = ModelCase.Parse("zgauss.Redshift=0.158 zgauss.Sigma=0.01"),
                }
            ).Fit(data);
        Assert.Contains("Far from its start, where the data show no such feature: zgauss.Center", Fit(6.4).Warning);
        Assert.Null(Fit(5).Warning);
    }

    [Fact]
    public void FrozenValuesInTheWrongUnitAreNamed()
    {
        CountData data = FitCases.Table("powerlaw", [1000, 2, 1]);
        CountFit Fit(string expression, string name, double value) =>
            new CountFitter(expression, new() { Freeze = new Dictionary<string, double> { [name] = value } }).Fit(data);
        Assert.Contains(
            "wabs.NH is given as 2E+21, outside its limits of 0 and 100000 (in 1e22/cm2).",
            Assert.Throws<ArgumentException>(() => Fit("wabs*powerlaw", "wabs.NH", 2e21)).Message
        );
        Assert.Contains(
            "gaussian.Center is 6400, but the data run from 0.5 to 10.",
            Fit("powerlaw+gaussian", "gaussian.Center", 6400).Warning
        );
    }

    [Theory]
    [InlineData("apec", "This model is not built in")]
    [InlineData("qqqqqq", "The choices are ")]
    [InlineData("source.pha", "give the expression first")]
    public void AFarNameGetsNoGuess(string expression, string advice) =>
        Assert.Contains(advice, Assert.Throws<ArgumentException>(() => new CountFitter(expression)).Message);

    [Fact]
    public void AModelThatLooksFittedOrLiesInAnotherColumnIsPointedOut()
    {
        CountData data = CountData.Create([90, 110, 95, 105], [100, 100, 100, 100]);
        Assert.Contains("give the number of free parameters", CashTest.Run(data).Warning);
        Assert.Null(CashTest.Run(data, new() { FreeParameters = 1 }).Warning);
        Assert.Null(CashTest.Run(data with { Counts = [90, 110, 95, 106] }).Warning);
        Assert.Contains(
            "the ignored columns are Fit",
            Assert.Throws<CountDataException>(() => CashTest.Run(One("Counts,Fit\n3,2.5\n"))).Message
        );
    }

    private static string LineScanWarning(CountData data) =>
        LineScan.Run(data, new() { Width = 1, FreeParameters = 1 })[0].Warning;
}
