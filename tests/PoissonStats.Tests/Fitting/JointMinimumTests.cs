using PoissonStats.Calibration;

namespace PoissonStats.Tests;

/// <summary>Joint fits with a weak component. The reference is a fit in which the doubtful value is frozen.</summary>
public class JointMinimumTests
{
    private const string WithLine = "powerlaw+gaussian";
    private const string WithBlackBody = "wabs*(powerlaw+bbody)";
    private const double Rise = 2.706;

    private static readonly FitOptions TwoGlobals = new() { Global = ["wabs.NH", "bbody.KT"] };

    private static CountData Sample =>
        CountDataReader.Read(
            Section.PathOf("module/samples/source.pha"),
            new() { Range = (0.5, 7), MinimumCounts = 25 }
        )[0];

    // Alone, most tables put the line on noise. The median of their places leads to minima that are 11 to 17 higher.
    [Theory]
    [InlineData(8, 10, 20)]
    [InlineData(8, 104, 20)]
    [InlineData(8, 105, 20)]
    [InlineData(17, 5, 10)]
    public void AWeakSharedLineIsFound(int groups, int seed, double area)
    {
        CountData[] tables = Tables(groups, seed, area);
        var options = new FitOptions { Global = ["gaussian.Center", "gaussian.Sigma"] };
        CountFit fit = new CountFitter(WithLine, options).Fit(tables);
        CountFit atTruth = new CountFitter(
            WithLine,
            options with
            {
                Freeze = ModelCase.Parse("gaussian.Center=25"),
            }
        ).Fit(tables);
        Assert.InRange(fit.Statistic, 0, atTruth.Statistic);
    }

    [Fact]
    public void AStartedLineHasItsWholeIntervalBesideADeeperMinimum()
    {
        CountData[] tables = Tables(2, seed: 4, area: 20);
        var options = new FitOptions { Global = ["powerlaw.Index"], Start = ModelCase.Parse("g1:gaussian.Center=25") };
        var started = options with { Start = ModelCase.Parse("gaussian.Center=25"), Confidence = 0.9 };
        CountFit fit = new CountFitter(WithLine, started).Fit(tables);
        Assert.Contains("The fit stays with its start", fit.Warning);
        Assert.Equal(Rise, RiseAtUpperEnd(fit, options, tables, "gaussian.Center"), 0.05);
    }

    // A line as broad as the table is deeper by 10, and would take the norm up to 2,000.
    [Fact]
    public void AStartedLineKeepsOutOfTheDeeperValley()
    {
        CountData table = Tables(1, seed: 108, area: 35, areaAt45: 60)[0];
        var options = new FitOptions { Start = ModelCase.Parse("gaussian.Center=25") };
        CountFit fit = new CountFitter(WithLine, options with { Confidence = 0.9 }).Fit(table);
        var frozen = new Dictionary<string, double> { ["gaussian.Norm"] = fit.Get("gaussian.Norm").Upper.Value };
        CountFit atEnd = new CountFitter(WithLine, options with { Freeze = frozen }).Fit(table);
        Assert.Equal(Rise, atEnd.Statistic - fit.Statistic, 0.05);
    }

    // The first table alone has an absorption line, and twice that is more than the second has.
    [Fact]
    public void ATiedLineStartsWhereEveryGroupIsPossible()
    {
        CountData[] tables = Tables(3, seed: 13, area: 30);
        var options = new FitOptions
        {
            Global = ["gaussian.Center"],
            Link = new Dictionary<string, string> { ["g1:gaussian.Norm"] = "2*g0:gaussian.Norm" },
            Freeze = ModelCase.Parse("gaussian.Sigma=1.5"),
        };
        CountFit fit = new CountFitter(WithLine, options with { Confidence = 0.9 }).Fit(tables);
        Assert.Equal(Rise, RiseAtUpperEnd(fit, options, tables, "powerlaw.Norm"), 0.05);
    }

    // Ends that follow one valley of the global parameters are at rises of 1.3 to 1.7. The last lies behind a jump.
    [Theory]
    [InlineData(1, "g0", "powerlaw.Index")]
    [InlineData(2, "g0", "powerlaw.Norm")]
    [InlineData(22, "g1", "powerlaw.Index")]
    public void AnIntervalEndsInTheLowestValleyOfTheGlobalParameters(int seed, string group, string name)
    {
        CountData[] spectra = Spectra(seed);
        CountFit fit = new CountFitter(WithBlackBody, TwoGlobals with { Confidence = 0.9 }).Fit(spectra);
        Assert.Equal(Rise, RiseAtUpperEnd(fit, TwoGlobals, spectra, name, group), 0.05);
    }

    [Fact]
    public void ATemperatureTiedToAnotherGroupIsAsAGlobalOne()
    {
        var tied = new FitOptions
        {
            Global = ["wabs.NH"],
            Link = new Dictionary<string, string> { ["g1:bbody.KT"] = "g0:bbody.KT" },
        };
        double Statistic(FitOptions options) => new CountFitter(WithBlackBody, options).Fit(Spectra(seed: 1)).Statistic;
        Assert.Equal(Statistic(TwoGlobals), Statistic(tied), 1e-4);
    }

    [Fact]
    public void WithOneGroupAGlobalParameterHasTheIntervalOfALocalOne()
    {
        double Upper(params string[] globals) =>
            new CountFitter("tbabs*(powerlaw+bbody)", new() { Confidence = 0.9, Global = globals })
                .Fit(Sample)
                .Get("tbabs.NH")
                .Upper.Value;
        Assert.Equal(Upper(), Upper("bbody.*"), 1e-3);
        Assert.Equal(Upper(), Upper("bbody.*", "tbabs.NH"), 1e-3);
    }

    [Theory]
    [InlineData("powerlaw.Pivot=1", true)]
    [InlineData("bbody.KT=1", false)]
    public void AnUpperLimitWithAFreeTemperatureHasAWarning(string frozen, bool warns)
    {
        var options = new FitOptions { Confidence = 0.9, Freeze = ModelCase.Parse(frozen) };
        CountFit fit = new CountFitter(WithBlackBody, options).Fit(Spectra(seed: 1)[0]);
        Assert.Equal(0, fit.Get("bbody.Norm").Lower);
        Assert.Equal(warns, fit.Warning?.Contains("Not detected: bbody.Norm.") == true);
    }

    private static double RiseAtUpperEnd(
        CountFit fit,
        FitOptions options,
        CountData[] data,
        string name,
        string group = "g0"
    )
    {
        double upper = fit.Parameters.Single(each => each.Name == name && each.Group == group).Upper.Value;
        Dictionary<string, double> frozen = new(options.Freeze) { [$"{group}:{name}"] = upper };
        return new CountFitter(fit.Expression, options with { Freeze = frozen }).Fit(data).Statistic - fit.Statistic;
    }

    // Two draws of the sample's absorbed power law, which has no blackbody.
    private static CountData[] Spectra(int seed)
    {
        var truth = new CountSimulation(new CountFitter("wabs*powerlaw").Fit(Sample).GetData()[0]);
        return [.. Enumerable.Range(0, 2).Select(g => truth.Draw(seed, g) with { Group = $"g{g}" })];
    }

    // Power laws with a line at 25, and perhaps one at 45, of sigma 1.5. The seeds give the hard cases only with this
    // way of drawing.
    private static CountData[] Tables(int groups, int seed, double area, double areaAt45 = 0)
    {
        var random = new Random(seed);
        static double Line(double offset) => Math.Exp(-0.5 * Math.Pow(offset / 1.5, 2)) / 3.76;
        double Count(int x)
        {
            double mean = (200 * Math.Pow(x, -0.7)) + (area * Line(x - 25)) + (areaAt45 * Line(x - 45));
            int count = 0;
            for (double product = random.NextDouble(); product > Math.Exp(-mean); product *= random.NextDouble())
            {
                count++;
            }

            return count;
        }

        CountData Table(int g) => CountData.Create([.. Enumerable.Range(1, 60).Select(Count)]) with { Group = $"g{g}" };
        return [.. Enumerable.Range(0, groups).Select(Table)];
    }
}
