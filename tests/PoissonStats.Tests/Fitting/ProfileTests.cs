using static PoissonStats.Tests.FitCases;

namespace PoissonStats.Tests;

/// <summary>The statistics of the sample are iminuit's, as sample_profiles.py beside this file prints them.</summary>
public sealed class ProfileTests
{
    private static readonly CountFit Whole = new CountFitter("wabs*powerlaw").Fit(Sample(0.5, 6.98));

    public static CountData Sample(double low, double high, string group = null) =>
        CountDataReader.Read(
            Path.Combine(Shared.Repository, "module", "samples", "source.pha"),
            new ImportOptions { Range = (low, high), Group = group }
        )[0];

    public static CountFit Halves() =>
        new CountFitter("wabs*powerlaw", new() { Global = ["wabs.NH", "powerlaw.Index"], Confidence = 0.9 }).Fit([
            Sample(0.5, 1.98, "soft"),
            Sample(2.02, 6.98, "hard"),
        ]);

    [Fact]
    public void AGridMatchesIminuit() =>
        AssertStatistics(
            [212.5194, 340.0842, 774.2416, 306.2504, 172.6636, 407.3694, 634.6857, 227.7222, 246.4089],
            Profile(Whole, ["WABS.nH", "po.PhoIndex"], 3, (0.1, 0.3), (1.5, 2))
        );

    [Fact]
    public void AJointFitMovesItsGlobalsAndItsOtherGroups()
    {
        CountFit fit = Halves();
        AssertStatistics(
            [177.1455, 251.2088, 188.7802, 172.1933],
            Profile(fit, ["po.Index", "soft:po.Norm"], 2, (1.6, 1.9), (4e-4, 5e-4))
        );
        AssertStatistics(
            [180.2670, 178.4341, 272.4016, 182.5951],
            Profile(fit, ["soft:po.Norm", "HARD:powerlaw.norm"], 2, (4e-4, 5e-4), (4e-4, 6e-4))
        );
    }

    [Fact]
    public void TheEndsOfIntervalsLieAtTheirQuantile()
    {
        CountFit fit = Halves();
        foreach (FitParameter free in fit.Parameters.Where(parameter => !parameter.Frozen))
        {
            string name = free.Group is null ? free.Name : $"{free.Group}:{free.Name}";
            Assert.All(Profile(fit, [name], 2, (free.Lower.Value, free.Upper.Value)), end =>
                Assert.Equal(2.7055, end.Delta.Value, 1e-3)
            );
        }
    }

    // Each group's C is 2 Σ (μ − y + y ln(y/μ)), with nothing left to fit.
    [Fact]
    public void GroupsWithoutGlobalsAddUp()
    {
        CountData Group(string name, double counts) => CountData.Create([counts, counts], group: name);
        double Rise(double y, double mean) => 4 * (mean - y + (y * Math.Log(y / mean)));

        CountFit fit = new CountFitter("constant").Fit([Group("a", 5), Group("b", 9), Group("c", 20)]);
        Assert.All(Profile(fit, ["c:constant.Factor", "a:constant.Factor"], 4, (10, 30), (2, 8)), point =>
            Assert.Equal(Rise(20, point.X) + Rise(5, point.Y.Value), point.Delta.Value, 1e-6)
        );
    }

    [Fact]
    public void FoundRangesJustHoldTheWidestContour()
    {
        IReadOnlyList<ProfilePoint> points = Profile(Whole, ["wabs.NH", "po.Index"], 30);
        IEnumerable<ProfilePoint>[] edges =
        [
            points.Take(30),
            points.TakeLast(30),
            points.Where(point => point.X == points[0].X),
            points.Where(point => point.X == points[^1].X),
        ];
        Assert.All(edges, edge => Assert.InRange(edge.Min(point => point.Delta.Value), 9.21, 15));
        Assert.All(points, point => Assert.True(point.Converged && point.Warning is null));
    }

    [Fact]
    public void ThreadsChangeNothing()
    {
        CountFit fit = WithLines(start: 3);
        double?[] On(int threads) =>
            [
                .. FitProfile
                    .Of(
                        fit,
                        new()
                        {
                            Parameters = ["ga.Center", "ga.Norm"],
                            Ranges = [(2, 8), (0, 60)],
                            Steps = [9],
                            Threads = threads,
                        }
                    )
                    .Select(point => point.Statistic),
            ];

        Assert.Equal(On(1), On(5));
    }

    [Fact]
    public void ADeeperMinimumIsFoundAndTold()
    {
        IReadOnlyList<ProfilePoint> points = Profile(WithLines(start: 3), ["ga.Center"], 61, (2, 8));
        ProfilePoint lowest = points.MinBy(point => point.Delta);
        Assert.Equal(7, lowest.X, 1e-9);
        Assert.Equal(WithLines(start: 7).Statistic, lowest.Statistic.Value, 0.05);
        Assert.Contains("below the fit's minimum at gaussian.Center = 7,", lowest.Warning);
    }

    // A line without photons has no slope in its centre, which may then stay wherever the walk left it.
    [Fact]
    public void NoPointIsWorseThanAFitFrozenThere()
    {
        CountData data = Table("powerlaw+gaussian", [400, 1.5, 1, 25, 5, 0.2], seed: 3);
        var options = new FitOptions { Start = Values(("ga.Center", 5)), Freeze = Values(("ga.Sigma", 0.2)) };
        CountFit fit = new CountFitter("powerlaw+gaussian", options).Fit(data);
        foreach (ProfilePoint point in Profile(fit, ["po.Index", "ga.Norm"], 5, (1.3, 1.7), (0, 50)))
        {
            var frozen = Values(("ga.Sigma", 0.2), ("po.Index", point.X), ("ga.Norm", point.Y.Value));
            CountFit there = new CountFitter("powerlaw+gaussian", options with { Freeze = frozen }).Fit(data);
            Assert.InRange(point.Statistic.Value, 0, there.Statistic + 0.01);
        }
    }

    // The walk alone stays 37 higher in the corner of a large norm and a flat index.
    [SharedFact]
    public void AValleyThatNoNeighbourLeadsIntoIsFound()
    {
        const string Model = "tbabs*(bbody+powerlaw)";
        CountData data = CountDataReader.Read(Shared.Data("xmm/PN_spectrum_grp20.fits"), new() { Range = (0.5, 10) })[
            0
        ];
        ProfilePoint corner = Profile(new CountFitter(Model).Fit(data), ["po.Norm", "po.Index"], 13)[12];
        var frozen = new FitOptions { Freeze = Values(("po.Norm", corner.X), ("po.Index", corner.Y.Value)) };
        Assert.Equal(new CountFitter(Model, frozen).Fit(data).Statistic, corner.Statistic.Value, 0.01);
    }

    // On a fine grid most points are accepted where their neighbours predict them.
    [Fact]
    public void PredictedPointsAreMinima()
    {
        IReadOnlyList<ProfilePoint> points = Profile(Whole, ["wabs.NH", "po.Norm"], 30);
        foreach (ProfilePoint point in points.Where((_, i) => i % 71 == 0))
        {
            var frozen = new FitOptions { Freeze = Values(("wabs.NH", point.X), ("po.Norm", point.Y.Value)) };
            CountFit there = new CountFitter("wabs*powerlaw", frozen).Fit(Sample(0.5, 6.98));
            Assert.Equal(there.Statistic, point.Statistic.Value, 1e-7);
        }
    }

    [Fact]
    public void ImpossiblePointsHaveNulls()
    {
        CountFit fit = new CountFitter("constant").Fit(CountData.Create([3, 5]));
        IReadOnlyList<ProfilePoint> points = Profile(fit, ["constant.Factor"], 3, (0, 8));
        Assert.Equal((null, null, false), (points[0].Statistic, points[0].Delta, points[0].Converged));
        Assert.Equal(0, points[1].Delta.Value, 1e-6);
        Assert.Contains("no statistic at 1 point", points[0].Warning);
    }

    [Theory]
    [InlineData(null, 1e-4)]
    [InlineData(false, 5.0005e-3)]
    public void ANormOverDecadesStepsByRatios(bool? logarithmic, double middle)
    {
        var options = new ProfileOptions
        {
            Parameters = ["po.Norm"],
            Ranges = [(1e-6, 1e-2)],
            Steps = [3],
        };
        Near.Relative(middle, FitProfile.Of(Whole, options with { Logarithmic = logarithmic })[1].X, 1e-12);
    }

    [Theory]
    [InlineData("po.Pivot", "FrozenParameter")]
    [InlineData("po.Indx", "UnknownParameter")]
    [InlineData("c:po.Norm", "UnknownParameter")]
    [InlineData("po.Norm", "AmbiguousParameter")]
    [InlineData("a:po.Index", "LinkedParameter")]
    [InlineData("a:po.Norm", "OutsideLimits")]
    public void WhatHasNoProfileIsRefused(string name, string errorId)
    {
        CountData Group(string group) => Table("powerlaw", [400, 1.5, 1], seed: 1, group: group);

        var options = new FitOptions
        {
            Link = new Dictionary<string, string> { ["po.Index"] = "2*half" },
            Global = ["po.Pivot"],
        };
        CountFit fit = new CountFitter("powerlaw", options).Fit([Group("a"), Group("b")]);
        Assert.Equal(errorId, Assert.Throws<CountDataException>(() => Profile(fit, [name], 2, (-1, 1))).ErrorId);
    }

    [Fact]
    public void ItStopsWhenCancelled()
    {
        using var stop = new CancellationTokenSource();
        var options = new ProfileOptions
        {
            Parameters = ["po.Index"],
            Progress = _ => stop.Cancel(),
            Cancellation = stop.Token,
        };
        Assert.Throws<OperationCanceledException>(() => FitProfile.Of(Whole, options));
    }

    private static CountFit WithLines(double start) =>
        new CountFitter(
            "powerlaw+gaussian",
            new() { Start = Values(("ga.Center", start)), Freeze = Values(("ga.Sigma", 0.1)) }
        ).Fit(Table("powerlaw+gaussian+gaussian", [2000, 1, 1, 80, 3, 0.1, 120, 7, 0.1]));

    private static IReadOnlyList<ProfilePoint> Profile(
        CountFit fit,
        string[] names,
        int steps,
        params (double, double)[] ranges
    ) =>
        FitProfile.Of(
            fit,
            new()
            {
                Parameters = names,
                Ranges = ranges,
                Steps = [steps],
            }
        );

    private static void AssertStatistics(double[] expected, IReadOnlyList<ProfilePoint> points) =>
        Assert.Equal(expected, points.Select(point => point.Statistic.Value), (a, b) => Math.Abs(a - b) < 1e-3);
}
