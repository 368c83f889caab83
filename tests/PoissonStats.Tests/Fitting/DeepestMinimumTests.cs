using PoissonStats.Calibration;
using static PoissonStats.Tests.FitCases;

namespace PoissonStats.Tests;

/// <summary>
/// Simulated spectra against their truth, and real ones against the independent numpy fits of
/// ../shared/cases/README.md.
/// </summary>
public class DeepestMinimumTests
{
    private const string WithLine = "wabs*(powerlaw+gaussian)";

    public static TheoryData<string> Families => [.. FitFamily.All.Select(family => family.Name)];

    private static CountData Exosat => Read("exosat/s54405.pha", 0, 14.8);

    // A weak line at 3 keV and a strong one at 4.
    private static CountData TwoLines =>
        Table("powerlaw+gaussian+gaussian", [2e4, 1.5, 1, 150, 3, 0.08, 900, 4, 0.08], seed: 1);

    // The reference is a fit with the parameter frozen. The sample has no blackbody, which may then be cool or hot.
    [Fact]
    public void AnIntervalEndsInTheLowestValley()
    {
        const string Model = "wabs*(bbody+powerlaw)";
        CountData data = CountDataReader.Read(Section.PathOf("module/samples/source.pha"), new())[0];
        CountFit fit = new CountFitter(Model, new() { Confidence = 0.9 }).Fit(data);
        Assert.Contains("Another minimum lies within the confidence level", fit.Warning);
        foreach (FitParameter parameter in fit.Parameters.Where(each => each.Name is "wabs.NH" or "powerlaw.Index"))
        {
            var frozen = new FitOptions
            {
                Freeze = new Dictionary<string, double> { [parameter.Name] = parameter.Upper.Value },
            };
            Assert.Equal(2.706, new CountFitter(Model, frozen).Fit(data).Statistic - fit.Statistic, 0.05);
        }
    }

    // The reference is the fit without intervals. A blackbody that has run away to 0.004 keV is lower by 0.14.
    [Fact]
    public void AValleyThatIsHardlyDeeperDoesNotMoveTheFit()
    {
        CountData data = CountDataReader.Read(Section.PathOf("module/samples/source.pha"), new() { Range = (0.5, 7) })[
            0
        ];
        double Statistic(double? confidence) =>
            new CountFitter(
                "wabs*(powerlaw+bbody)",
                new() { BackgroundExpression = "constant", Confidence = confidence }
            )
                .Fit(data)
                .Statistic;
        Assert.Equal(Statistic(null), Statistic(0.9), 1e-6);
    }

    [Fact]
    public void AStrongLineMayLeaveItsStartWithoutAWarning()
    {
        CountData data = Table("powerlaw+gaussian", [2e4, 1.5, 1, 3000, 5, 0.8], seed: 1);
        CountFit fit = new CountFitter(
            "powerlaw+gaussian",
            new() { Start = ModelCase.Parse("gaussian.Center=3.9") }
        ).Fit(data);
        Assert.Equal(5, fit.Parameters.Single(parameter => parameter.Name == "gaussian.Center").Value, 0.1);
        Assert.Null(fit.Warning);
    }

    // The two lines are far apart, so the reference is the profile of one with both centres started.
    [Fact]
    public void LikeComponentsKeepTheirPlacesInProfilesAndIntervals()
    {
        const string Model = "powerlaw+gaussian+gaussian";
        CountData data = Table(Model, [2e4, 1.5, 1, 900, 2, 0.08, 700, 5, 0.08], seed: 1);
        var options = new FitOptions { Confidence = 0.9 };
        CountFit free = new CountFitter(Model, options).Fit(data);
        CountFit started = new CountFitter(
            Model,
            options with
            {
                Start = ModelCase.Parse("gaussian.Center=2 gaussian2.Center=5"),
            }
        ).Fit(data);
        Assert.All(started.Parameters.Zip(free.Parameters), pair =>
            Near.Relative(pair.First.Lower ?? 0, pair.Second.Lower ?? 0, 1e-3)
        );

        var grid = new ProfileOptions
        {
            Parameters = ["gaussian.Norm"],
            Ranges = [(650, 950)],
            Steps = [7],
        };
        Assert.All(FitProfile.Of(started, grid).Zip(FitProfile.Of(free, grid)), pair =>
            Assert.Equal(pair.First.Delta.Value, pair.Second.Delta.Value, 0.01)
        );
    }

    // A minimum cannot lie above the truth. On merged energies the iron edge is lost, and the escape peaks of photons
    // near 17 keV explain the band as well.
    [Fact]
    public void ANarrowBandAroundAnEdgeIsSearchedOnItsOwnEnergies()
    {
        const string Model = "phabs*powerlaw";
        Instrument calorimeter = Calorimeter();
        double[] truth = calorimeter.Counts(Model, [50, 1, 2, 1], 45_000);
        foreach (int seed in Enumerable.Range(1, 8))
        {
            CountData band = calorimeter.Observe(
                new CashLikelihood(new(truth)).Draw(new RandomStream(seed), truth, false)
            );
            Assert.InRange(new CountFitter(Model).Fit(band).Statistic, 0, Deviance.Sum(band.Counts, truth));
        }
    }

    [Theory]
    [MemberData(nameof(Families))]
    public void NoStartDoesAsWellAsTheTruth(string name)
    {
        FitFamily family = FitFamily.All.Single(family => family.Name == name);
        (double[] truth, CountData data) = family.Draw(Sample(), new RandomStream(7));
        CountFit fit = new CountFitter(family.Expression).Fit(data);
        Assert.True(fit.Converged);
        Assert.InRange(fit.Statistic, 0, Minima.FromTruth(family.Expression, truth, data) + 0.1);
    }

    [Theory]
    [InlineData("wabs*(bbody+bbody)", new[] { 0.4, 9e3, 0.15, 3e4, 0.75 })]
    [InlineData("wabs*(powerlaw+bbody)", new[] { 0.4, 3e5, 2.3, 1, 1e5, 0.09 })]
    [InlineData("wabs*bknpower", new[] { 0.2, 1e6, 2, 8.4, 6 })]
    [InlineData("powerlaw+gaussian+gaussian", new[] { 2e5, 1.7, 1, 3e3, 6.4, 0.1, 2e3, 6.7, 0.1 })]
    [InlineData("bbody+wabs*bbody", new[] { 2e4, 1.5, 2, 9e4, 0.4 })]
    public void CountsWithoutNoiseGiveBackTheirModelInOrder(string expression, double[] truth)
    {
        CountFit fit = new CountFitter(expression).Fit(Table(expression, truth));
        Assert.All(fit.Parameters.Zip(truth), p => Assert.Equal(p.Second, p.First.Value, p.First.Error ?? 0));
    }

    [Fact]
    public void AStartedLineStaysWithItsFeature() =>
        Assert.All(
            (FitOptions[])
                [
                    new() { Start = Values(("gaussian.Center", 3.05)) },
                    new() { Start = Values(("gaussian.Center", 3.05), ("gaussian.Sigma", 0.1)) },
                ],
            options =>
                Assert.Equal(
                    3,
                    new CountFitter("powerlaw+gaussian", options).Fit(TwoLines).Get("gaussian.Center").Value,
                    0.1
                )
        );

    [Fact]
    public void ALineWithoutAStartLeavesTheStartedOneItsFeature()
    {
        var options = new FitOptions { Start = Values(("gaussian2.Center", 3.05)) };
        CountFit fit = new CountFitter("powerlaw+gaussian+gaussian", options).Fit(TwoLines);
        Assert.Equal(4, fit.Get("gaussian.Center").Value, 0.05);
        Assert.Equal(3, fit.Get("gaussian2.Center").Value, 0.1);
    }

    [Fact]
    public void AStartedTemperatureNamesItsComponent()
    {
        CountData data = Table("bbody+bbody", [9e3, 0.3, 3e4, 1.5], seed: 2);
        CountFit fit = new CountFitter("bbody+bbody", new() { Start = Values(("bbody.KT", 1.2)) }).Fit(data);
        Assert.Equal(1.5, fit.Get("bbody.KT").Value, 0.05);
        Assert.Equal(0.3, fit.Get("bbody2.KT").Value, 0.02);
    }

    [Fact]
    public void IntervalsLeaveAStartedFitAloneAndNameTheDeeperMinimum()
    {
        var options = new FitOptions
        {
            Start = Values(("gaussian.Center", 3)),
            Freeze = Values(("gaussian.Sigma", 0.08)),
        };
        CountFit plain = new CountFitter("powerlaw+gaussian", options).Fit(TwoLines);
        CountFit fit = new CountFitter("powerlaw+gaussian", options with { Confidence = 0.9 }).Fit(TwoLines);
        Assert.Equal(plain.Parameters.Select(p => p.Value), fit.Parameters.Select(p => p.Value));
        Assert.Matches(@"minimum deeper by \d+.*, at gaussian.Center = (4\b|3\.99)", fit.Warning);
        Assert.InRange(3, fit.Get("gaussian.Center").Lower.Value - 0.05, fit.Get("gaussian.Center").Upper.Value + 0.05);
    }

    [Fact]
    public void AProfileThatMeetsADeeperMinimumMovesAFitWithoutStartsAndSaysSo()
    {
        // The fit is set down by hand on a faint line at 3 keV, whose profile runs on to the strong one.
        CountData data = Table("powerlaw+gaussian+gaussian", [2e4, 1.5, 1, 60, 3, 0.08, 300, 3.5, 0.08]);
        var plan = new ParameterPlan(
            "powerlaw+gaussian",
            new() { Confidence = 0.9, Freeze = Values(("gaussian.Sigma", 0.08)) }
        );
        FitTarget target = FitInput.Prepare(data, plan, 0, 0);
        ParameterBox box = plan.Box(0, target.Folding.Axis, target.Folding.Axis);
        var problem = new FitProblem("g", [target], box, [], box.Where(j => box.Free[j]));
        var joint = new JointObjective([problem], [], CancellationToken.None);
        double[] faint = [2e4, 1.5, 1, 40, 3, 0.08];
        JointPoint shallow = joint.Minimize(faint, [problem.Evaluate(faint)]);
        Assert.Equal(3, shallow.Groups[0].Values[4], 0.05);

        CountFit fit = new IntervalSearch(plan, joint, 0.9, null).Run(known: [], first: shallow);
        Assert.Equal(3.5, fit.Get("gaussian.Center").Value, 0.01);
        Assert.Matches(
            "found a minimum deeper by .*, at gaussian.Center = 3.*, and the fit has moved there",
            fit.Warning
        );
    }

    [Fact]
    public void TheGroupsOfAJointFitAgreeOnWhichComponentIsWhich()
    {
        CountData[] groups =
        [
            .. Enumerable
                .Range(1, 4)
                .Select(g => Table("bbody+bbody", [3e3 * g, 0.3, 3e4 / g, 1.5], g, group: $"g{g}")),
        ];
        CountFit fit = new CountFitter("bbody+bbody", new() { Global = ["bbody.KT", "bbody2.KT"] }).Fit(groups);
        Assert.Equal(0.3, fit.Get("bbody.KT").Value, 0.005);
        Assert.Equal(1.5, fit.Get("bbody2.KT").Value, 0.02);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AWidthStartedAtZeroGrowsToTheLine(bool withCenter)
    {
        Dictionary<string, double> start = Values(("gaussian.Sigma", 0));
        if (withCenter)
        {
            start["gaussian.Center"] = 6.42;
        }

        CountData data = Table("powerlaw+gaussian", [2e5, 1.7, 1, 3e3, 6.4, 0.15]);
        CountFit fit = new CountFitter("powerlaw+gaussian", new() { Start = start }).Fit(data);
        Assert.Equal(0.15, fit.Get("gaussian.Sigma").Value, 0.002);
    }

    [Fact]
    public void ANarrowLineIsFoundAmongThousandsOfBins()
    {
        CountData data = Table("constant+gaussian", [2e4, 200, 7.3137, 0.002], seed: 3, bins: 4000);
        CountFit fit = new CountFitter("constant+gaussian", new() { Freeze = Values(("gaussian.Sigma", 0.002)) }).Fit(
            data
        );
        Assert.Equal(7.3137, fit.Get("gaussian.Center").Value, 0.001);
    }

    [Fact]
    public void FitsOfAnAbsentLineConverge() => Assert.All(Enumerable.Range(0, 12), seed =>
        {
            FitFamily family = FitFamily.WithoutTheirLine[1];
            var options = new FitOptions { Start = Values(("gaussian.Center", 6.4), ("gaussian.Sigma", 0.1)) };
            Assert.True(
                new CountFitter(family.Expression, options)
                    .Fit(family.Draw(Sample(), new RandomStream(seed)).Data)
                    .Converged
            );
        });

    [Fact]
    public void Chi2ThroughAResponseStopsAtAModelOfZeroAndWarns()
    {
        Instrument sample = Sample();
        double[] values = sample.Fold("powerlaw+gaussian", [1e-3, 1.7, 1, -1.2e-4, 5, 0.3]);
        Assert.True(values.Min() < -1);
        CountData data = sample.Observe(new(values) { Error = Array.ConvertAll(values, _ => 2.0) });
        CountFit fit = new CountFitter("powerlaw+gaussian").Fit(data);
        Assert.True(fit.Converged);
        Assert.InRange(fit.Fitted[0].Model.Min(), 0, 0.01);
        Assert.Contains("presses the model to 0", fit.Warning);
    }

    [Fact]
    public void ATableOfValuesMayBeNegative()
    {
        CountData counts = Table("gaussian", [2e4, 4, 0.3]);
        CountData data = CountData.Create(
            [.. counts.Counts.Select(y => 50 - y)],
            low: counts.Low,
            high: counts.High,
            error: [.. counts.Counts.Select(_ => 5.0)]
        );
        CountFit fit = new CountFitter("constant+gaussian").Fit(data);
        Assert.Null(fit.Warning);
        Near.Relative(-2e4, fit.Get("gaussian.Norm").Value, 1e-3);
    }

    [Fact]
    public void AnAbsorptionLineNarrowerThanABinHasItsStrength()
    {
        // By scipy's quad, a Strength of 0.02 at Sigma 0.005 takes 15.4% from each of two bins of 0.04: 400 become 338.
        double[] low = [.. Enumerable.Range(0, 10).Select(i => 6.5 + (0.04 * i))];
        CountData data = CountData.Create(
            [400, 400, 400, 400, 338, 338, 400, 400, 400, 400],
            low: low,
            high: [.. low.Select(e => e + 0.04)]
        );
        Assert.Equal(0.02, FitNarrowGabs(data), 0.0005);
    }

    [Fact]
    public void AnUnknownGroupIsQuotedAsTyped()
    {
        var fitter = new CountFitter("powerlaw", new() { Start = Values(("Obs9:powerlaw.Index", 2)) });
        Assert.Contains("'Obs9'", Assert.Throws<ArgumentException>(() => fitter.Fit(TwoLines)).Message);
    }

    [SharedFact]
    public void TheNarrowAbsorptionLineOfTheCasesHasItsStrength() =>
        Assert.Equal(0.02, FitNarrowGabs(CountDataReader.Read(Shared.Data("../cases/b/gabs.csv"), new())[0]), 0.0005);

    [SharedTheory]
    [InlineData("chandra/3c273.pi", 0.5, 7, "wabs*(powerlaw+bbody)", 31.02)]
    [InlineData("exosat/s54405.pha", 0, 14.8, "wabs*bknpower", 34.37)]
    [InlineData("../cases/fitting/two-blackbodies.pha", 0.4, 8, "wabs*(bbody+bbody)", 510.39)]
    public void RealSpectraReachTheirDeepestMinimum(
        string file,
        double low,
        double high,
        string model,
        double statistic
    )
    {
        CountFit fit = new CountFitter(model).Fit(Read(file, low, high));
        Assert.True(fit.Converged);
        Assert.Equal(statistic, fit.Statistic, 0.01);
    }

    [SharedFact]
    public void TheIronLineOfExosatStaysWhenIntervalsAreAskedFor()
    {
        var options = new FitOptions
        {
            Start = Values(("gaussian.Center", 6.4)),
            Freeze = Values(("gaussian.Sigma", 0.1)),
            Confidence = 0.9,
        };
        CountFit fit = new CountFitter(WithLine, options).Fit(Exosat);
        Assert.Equal(6.476, fit.Get("gaussian.Center").Value, 0.001);
        Assert.Contains("There is a minimum deeper by", fit.Warning);
        Assert.True(new CountFitter(WithLine).Fit(Exosat).Fitted[0].Model.Min() >= 0);
    }

    [SharedFact]
    public void AnAbsentLineInTheXmmSpectrumConverges()
    {
        var options = new FitOptions { Start = Values(("gaussian.Center", 6.4), ("gaussian.Sigma", 0.1)) };
        CountFit fit = new CountFitter("wabs*(cutoffpl+gaussian)", options).Fit(
            Read("xmm/PN_spectrum_grp20.fits", 0.5, 10)
        );
        Assert.True(fit.Converged);
        Assert.InRange(fit.Statistic, 0, 114.84);
    }

    private static double FitNarrowGabs(CountData data)
    {
        var options = new FitOptions { Freeze = Values(("gabs.Center", 6.7), ("gabs.Sigma", 0.005)) };
        return new CountFitter("gabs*constant", options).Fit(data).Get("gabs.Strength").Value;
    }

    private static CountData Read(string file, double low, double high) =>
        CountDataReader.Read(Shared.Data(file), new ImportOptions { Range = (low, high) })[0];

    private static Instrument Sample()
    {
        var options = new ImportOptions
        {
            Range = (0.5, 7),
            Ungrouped = true,
            NoBackground = true,
        };
        return new(
            "Sample",
            CountDataReader.Read(Path.Combine(Shared.Repository, "module/samples/source.pha"), options)[0],
            [],
            0
        );
    }

    // Channels of 0.5 eV from 7 to 7.3 keV. Each energy has a core with a tail below it, or else an escape peak.
    private static Instrument Calorimeter()
    {
        const int Channels = 600,
            Escape = 19_400;
        static double Edge(int number) => 7 + (0.0005 * number);
        static double Weight(int offset) =>
            offset switch
            {
                > -40 - Escape and <= -Escape => 0.0005,
                >= -110 and < 40 => 0.1 * (Math.Exp(-offset * offset / 32.0) + (offset < 0 ? 1e-3 : 0)),
                _ => 0,
            };

        int[] channels = [.. Enumerable.Range(0, Channels)];
        int[] peaks = [.. Enumerable.Range(-40, Channels + 150), .. Enumerable.Range(Escape, Channels + 40)];
        var matrix = new ResponseMatrix
        {
            EnergyLow = Array.ConvertAll(peaks, Edge),
            EnergyHigh = Array.ConvertAll(peaks, peak => Edge(peak + 1)),
            ChannelLow = Array.ConvertAll(channels, Edge),
            ChannelHigh = Array.ConvertAll(channels, channel => Edge(channel + 1)),
            FirstRun = [.. Enumerable.Range(0, peaks.Length + 1)],
            RunChannel = new int[peaks.Length],
            RunStart = [.. Enumerable.Range(0, peaks.Length + 1).Select(run => Channels * run)],
            Values = Array.ConvertAll(peaks, peak => Array.ConvertAll(channels, c => (float)Weight(c - peak))),
        };
        double[] area = Array.ConvertAll(matrix.EnergyHigh, e => 250 * Math.Exp(-0.5 * Math.Pow(Math.Log(e / 4), 2)));
        var blank = new CountData(new double[Channels])
        {
            Low = matrix.ChannelLow,
            High = matrix.ChannelHigh,
            Unit = "keV",
            Exposure = 1e5,
            Response = new(matrix, area),
        };
        return new("Calorimeter", Binner.Apply(blank, new(), new() { DetectorIndex = channels }), [], 0);
    }
}
