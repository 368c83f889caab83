namespace PoissonStats.Tests;

/// <summary>Spectra with a background that their files grouped to few counts.</summary>
public class FileGroupsTests
{
    private const int Channels = 200;

    private static readonly CountFitter Fitter = new("powerlaw");
    private static readonly CashOptions Quick = new() { Simulations = 199, Seed = 1 };

    // Expected: the minimum that the groups were made with.
    [Theory]
    [InlineData(1, 0)]
    [InlineData(3, 0)]
    [InlineData(10, 0)]
    [InlineData(0, 2)]
    public void TheMinimumIsRecognised(double counts, double background)
    {
        CountData data = Spectrum(1);
        var rule = new GroupingRule(
            counts > 0 ? GroupingKind.MinimumCounts : GroupingKind.MinimumBackgroundCounts,
            counts,
            background
        );
        Assert.Equal(rule, ByFile(data, Grouping.Starts(rule, data.Counts, data.BackgroundCounts)).CountingRule());
    }

    // Expected: the verdict on the same groups, asked for on import.
    [Fact]
    public void TheVerdictIsThatOfTheSameGroupsByRule()
    {
        CountData asked = Binner.Apply(Spectrum(2), new() { MinimumCounts = 1 });
        CashResult expected = CashTest.Run(Fitted(asked), Quick);
        CashResult result = CashTest.Run(Fitted(ByFile(Spectrum(2), asked.Channels.GroupStart)), Quick);
        Assert.Equal(expected.PValue, result.PValue);
        Assert.Equal(expected.CStat, result.CStat, 1e-3);
    }

    // Expected: the results on the channels themselves.
    [Fact]
    public void AnUnknownRuleAndAnyScanTakeTheChannels()
    {
        CountData data = Spectrum(3);
        int[] downward = Grouping.Starts(new(GroupingKind.MinimumCounts, 2), [.. Enumerable.Reverse(data.Counts)], []);
        CashResult result = CashTest.Run(
            Fitted(ByFile(data, [.. downward.Select(start => Channels - start).Order()])),
            Quick
        );
        Assert.Equal(CashTest.Run(Fitted(data), Quick).CStat, result.CStat, 1e-3);
        Assert.Contains("200 channels", result.Warning);

        var scan = new LineScanOptions
        {
            Width = 0.1,
            Simulations = 19,
            Top = 1,
        };
        LineCandidate best = LineScan.Run(Fitted(ToOneCount(data)), scan)[0];
        Assert.Equal(LineScan.Run(Fitted(data), scan)[0].DeltaC, best.DeltaC, 0.01);
    }

    [Fact]
    public void FixedGroupsStay()
    {
        CountData fours = Fitted(ByFile(Spectrum(4), [.. Enumerable.Range(0, 51).Select(group => 4 * group)]));
        Assert.Equal(50, CashTest.Run(fours, Quick).Bins);
        Assert.Equal(fours.Channels.GroupStart, new CountSimulation(fours).Draw(1).Channels.GroupStart);
    }

    [Fact]
    public void DrawsAreRegroupedAndATableWithoutChannelsWarns()
    {
        CountData fitted = Fitted(ToOneCount(Spectrum(5)));
        Assert.True(new CountSimulation(fitted).Draw(1).Counts.Min() >= 1);
        CountData table = fitted with { Channels = null, Fit = null };
        Assert.Contains("chosen from the counts", CashTest.Run(table, Quick with { FreeParameters = 2 }).Warning);
    }

    // Expected: uniform p-values, whose mean over 30 lies within 3 standard errors (0.16) of a half.
    [Fact]
    public void RightModelsAreNotTooGoodAloneOrTogether()
    {
        CountData[] spectra = [.. Enumerable.Range(10, 30).Select(seed => ToOneCount(Spectrum(seed)))];
        Assert.Equal(0.5, spectra.Average(data => CashTest.Run(Fitted(data), new() { Simulations = 39 }).PValue), 0.16);
        CountFit joint = new CountFitter("powerlaw", new() { Global = ["powerlaw.Index"] }).Fit(spectra[..8]);
        Assert.InRange(SimultaneousFit.Measure(joint.Datasets(), new() { Simulations = 99 }).PValue, 0.01, 0.99);
    }

    // Expected: about 0.2 to 0.3, as on the channels (../shared/cases/README.md), with 3 errors of the simulation.
    [SharedFact]
    public void ASwiftProductIsAcceptable()
    {
        var options = new ImportOptions
        {
            Range = (0.3, 8),
            Response = Shared.Data("swift/swxpc0to12s6_20130101v014.rmf.gz"),
        };
        CountData data = CountDataReader.Read(Shared.Data("swift/interval0pc.pi"), options)[0];
        CashResult result = CashTest.Run(new CountFitter("wabs*powerlaw").Fit(data).Datasets()[0], Quick);
        Assert.InRange(result.PValue, 0.11, 0.4);
    }

    private static CountData Fitted(CountData data) => Fitter.Fit(data).Datasets()[0];

    private static CountData ToOneCount(CountData data) =>
        ByFile(data, Grouping.Starts(new(GroupingKind.MinimumCounts, 1), data.Counts, []));

    private static CountData ByFile(CountData data, int[] starts)
    {
        double[] flags = [.. Enumerable.Range(0, Channels).Select(channel => starts.Contains(channel) ? 1.0 : -1)];
        return Binner.Apply(data, new(), new ChannelFlags { Grouping = flags });
    }

    private static CountData Spectrum(long seed)
    {
        var random = new RandomStream(seed);
        double[] edges = [.. Enumerable.Range(0, Channels + 1).Select(i => 1 + (0.02 * i))];
        double[] counts = [.. edges[1..].Select(energy => Sampling.Poisson(random, (4 / (energy * energy)) + 0.05))];
        return CountData.Create(counts, low: edges[..^1], high: edges[1..]) with
        {
            BackgroundCounts = [.. counts.Select(_ => Sampling.Poisson(random, 0.5))],
            BackgroundScale = [.. counts.Select(_ => 0.1)],
        };
    }
}
