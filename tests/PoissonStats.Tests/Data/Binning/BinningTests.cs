namespace PoissonStats.Tests;

public class BinningTests
{
    private static readonly CountData Table = CountData.Create(
        [3, 0, 2, 5, 1],
        [1, 2, 3, 4, 5],
        [1, 2, 2, 3, 4],
        [0, 1, 2, 3, 4],
        [1, 2, 3, 4, 5]
    );

    [Fact]
    public void AShortLastBinJoinsItsNeighbour()
    {
        CountData data = Binner.Apply(Table, new() { MinimumCounts = 5 });
        Assert.Equal([5, 6], data.Counts);
        Assert.Equal([6, 9], data.Model);
        Assert.Equal([3, 5], data.Error);
        Assert.Equal([0, 3], data.Low);
        Assert.Equal([3, 5], data.High);
        Assert.Equal([0, 3, 5], data.Channels.GroupStart);
    }

    [Fact]
    public void BothMinimaMustBeMet() =>
        Assert.Equal([0, 2, 4], Grouping.Starts(new(GroupingKind.MinimumCounts, 2, 1), [5, 0, 1, 1], [0, 1, 7, 0]));

    [Fact]
    public void BinsThatOnlyTouchARangeAreOutsideIt()
    {
        Assert.Equal([0, 2, 5], Binner.Apply(Table, new() { Range = (1, 3.5) }).Counts);
        Assert.Equal([3, 5, 1], Binner.Apply(Table, new() { ExcludeRanges = [(1, 3)] }).Counts);
    }

    [Fact]
    public void WhatCannotBeDoneIsRefused()
    {
        OgipFolder.Fails("NoBins", () => Binner.Apply(Table, new() { Range = (7, 8) }));
        OgipFolder.Fails("TooFewCounts", () => Binner.Apply(Table, new() { MinimumCounts = 12 }));
        OgipFolder.Fails("MissingBackground", () => Binner.Apply(Table, new() { MinimumBackgroundCounts = 1 }));
        OgipFolder.Fails("MissingResponse", () => Binner.Apply(Table, new() { OptimalBinning = true }));
        OgipFolder.Fails("MissingEdges", () => Binner.Apply(CountData.Create([1]), new() { Range = (0, 1) }));
        Assert.Throws<ArgumentException>(() => Binner.Apply(Table, new() { Range = (2, 1) }));
        Assert.Throws<ArgumentException>(() => Binner.Apply(Table, new() { OptimalBinning = true, MinimumCounts = 1 }));
    }

    // The formula of Kaastra and Bleeker (2016) as HEASP's grouping::loadOptimal states it: it leaves 1 at x = 2.119, and at 10 is 0.798/1.59.
    [Theory]
    [InlineData(double.NegativeInfinity, 1)]
    [InlineData(2, 1)]
    [InlineData(2.12, 0.999832)]
    [InlineData(10, 0.501887)]
    public void TheOptimalWidthFollowsThePaper(double x, double expected) =>
        Assert.Equal(expected, OptimalBinning.RelativeWidth(Math.Exp(x) / 1.2, Math.E), 6);

    // With a FWHM of 10 and 1000 counts a channel, x = 9.97 and the width is 0.502 FWHM.
    [Theory]
    [InlineData(0, 10)]
    [InlineData(1000, 5)]
    public void OptimalBinsNarrowWithTheCounts(double counts, int width) =>
        Assert.Equal(
            Enumerable.Range(0, (100 / width) + 1).Select(bin => bin * width),
            OptimalBinning.Starts(
                [.. Enumerable.Repeat(counts, 100)],
                [.. Enumerable.Repeat(10.0, 100)],
                [.. Enumerable.Range(0, 100)]
            )
        );

    // The sample's lines are Gaussians of σ = 0.05 E^0.3 keV in channels of 0.04 keV.
    [Fact]
    public void TheResolutionIsMeasuredFromTheMatrix()
    {
        ResponseMatrix matrix = ResponseFile
            .Read(new(Path.Combine(Shared.Repository, "module", "samples", "source.rmf")))
            .Matrix;
        double[] fwhm = OptimalBinning.Resolution(matrix);
        for (int channel = 20; channel < 230; channel++)
        {
            Near.Relative(
                2.35482 * 0.05 * Math.Pow(matrix.ChannelLow[channel] + 0.02, 0.3) / 0.04,
                fwhm[channel],
                0.03
            );
        }
    }
}
