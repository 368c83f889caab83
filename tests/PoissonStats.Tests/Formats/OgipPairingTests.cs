namespace PoissonStats.Tests;

// Which matrix, row or unit a spectrum gets. Expected values follow by hand from the files written here.
public class OgipPairingTests : OgipFolder
{
    private static readonly FitsField TwoRows = Arrays("COUNTS", [1, 2, 3, 4], [5, 6, 7, 8]);

    [Fact]
    public void GapsBetweenGoodTimesHaveNoWeight()
    {
        FitsWriter spectrum = Pha(Counts(1, 2, 3, 4), ("TSTART", 1000), ("TSTOP", 1300))
            .Table("GTI", [Field("START", 900, 1200), Field("STOP", 1100, 1225)]);
        CountData data = Import(spectrum, new() { Response = Write("r.rsp2", Slices()) });
        Assert.Equal(((100 * 10) + (25 * 40)) / 125.0, Weight(data), 5);
        Assert.Null(data.Origin.Warning);
    }

    [Fact]
    public void RowsDoNotTakeTheTimeOfTheWholeFile() =>
        Fails("MissingTime", () => ThroughSlices([TwoRows], ("TSTART", 1000), ("TSTOP", 1300)));

    [Fact]
    public void TimeMayBeTheMiddleOfAnElapsedSpan()
    {
        FitsField[] fields = [TwoRows, Field("TIME", 1050, 1150), Field("TELAPSE", 100, 100)];
        Assert.Equal([10, 20], ThroughSlices(fields, ("TIMEPIXR", 0.5)).Select(Weight));
        Assert.Equal([15, 30], ThroughSlices(fields).Select(Weight));
    }

    [Fact]
    public void AClockInDoubtWarns()
    {
        CountData data = ThroughSlices(Counts(1, 2, 3, 4), ("TSTART", 1000), ("TSTOP", 1100), ("TIMEZERO", 100))[0];
        Assert.Contains("TIMEZERO", data.Origin.Warning);
    }

    [Theory]
    [InlineData("")]
    [InlineData("{2}")]
    public void ThePartsOfOneSliceAddUp(string number)
    {
        (string, object)[] Slice(int n) => [("RSP_NUM", n), ("TSTART", 100 * n), ("TSTOP", 100 * (n + 1))];
        string path = Response((1, Slice(1)), (2, Slice(1)), (10, Slice(2)), (20, Slice(2)));
        Assert.Equal(30, Weight(Through(path + number)));
    }

    [Theory]
    [InlineData(200.5, 30, null)]
    [InlineData(250, 40 / 3.0, "overlap")]
    public void MatricesForOneTimeAreParts(double start, double weight, string warning)
    {
        CountData data = Through(
            Response((10, [("TSTART", 200), ("TSTOP", 300)]), (20, [("TSTART", start), ("TSTOP", 300)]))
        );
        Assert.Equal(weight, Weight(data), 5);
        Assert.True(warning is null ? data.Origin.Warning is null : data.Origin.Warning.Contains(warning));
    }

    [Fact]
    public void SlicesWithoutAnEndAreNotAdded() =>
        Fails("MissingTime", () => Through(Response((10, [("TSTART", 200)]), (20, [("TSTART", 300)]))));

    [Theory]
    [InlineData("TG_M")]
    [InlineData("DETNAM")]
    public void MatricesForOtherSettingsWarn(string keyword)
    {
        string path = Response((10, [(keyword, "1")]), (20, [(keyword, "2")]));
        Assert.Contains($"differ in {keyword}", Through(path).Origin.Warning);
        Assert.Equal(20, Weight(Through(path + "{2}")));
    }

    [Fact]
    public void BackgroundsAndAreasFollowTheGratingOrder()
    {
        FitsField[] arf =
        [
            Arrays("ENERG_LO", [1, 2, 3, 4], [1, 2, 3, 4]),
            Arrays("ENERG_HI", [2, 3, 4, 5], [2, 3, 4, 5]),
            Arrays("SPECRESP", [10, 10, 10, 10], [20, 20, 20, 20]),
            Field("TG_M", 1, -1),
        ];
        ImportOptions options = new()
        {
            Response = Write("r.rmf", Rmf()),
            Arf = Write("r.arf", new FitsWriter().Table("SPECRESP", arf)),
            Background = Rows("b.pha", Field("TG_M", 1, -1)),
        };
        var data = CountDataReader.Read(Rows("a.pha", Field("TG_M", -1, 1)), options);
        Assert.Equal([(5, 20), (1, 10)], data.Select(row => (row.BackgroundCounts[0], row.Response.Area[0])));
        Fails("AmbiguousRow", () => CountDataReader.Read(Rows("c.pha", Field("TG_M", 2, 3)), options));
    }

    [Theory]
    [InlineData("SPEC_NUM", "")]
    [InlineData("TG_M", "{1}")]
    public void ARowThatSaysItIsAnotherWarns(string column, string number)
    {
        ImportOptions options = new() { Background = Rows("b.pha", Field(column, 2, 1)) + number };
        CountData first = CountDataReader.Read(Rows("a.pha", Field(column, 1, 2)), options)[0];
        Assert.Contains($"its {column} differs", first.Origin.Warning);
    }

    [Theory]
    [InlineData(6000.37, false)]
    [InlineData(6000, true)]
    public void ABrightModelledBackgroundIsNotTakenForCounts(double counts, bool isRaw)
    {
        FitsField[] fields = [Field("CHANNEL", 1, 2), FitsField.Of("RATE", "E", [counts / 100, counts / 100])];
        string background = Write("b.pha", Pha(fields, ("POISSERR", false)));
        Assert.Equal(isRaw, Import(Pha(Counts(1, 2)), new() { Background = background }).BackgroundError is null);
    }

    [Theory]
    [InlineData("m2 count photon-1", 1e4, false)]
    [InlineData("count m**2 photon**(-1)", 1e4, false)]
    [InlineData("au", 1, false)]
    [InlineData("inch2", 1, true)]
    public void AMatrixInAnUnknownAreaWarns(string unit, double factor, bool warns)
    {
        FitsField[] runs = Diagonal(10);
        FitsWriter file = Bounds()
            .Table("MATRIX", [.. Energies(1, 2, 3, 4, 5), .. runs[..^1], runs[^1] with { Unit = unit }]);
        CountData data = Through(Write("r.rsp", file));
        Assert.Equal((10 * factor, warns), (Weight(data), data.Origin.Warning is not null));
    }

    [Theory]
    [InlineData("count /s", "s", false)]
    [InlineData("cts s**-1 channel**-1", "seconds", false)]
    [InlineData("count/min", "s", true)]
    [InlineData("count/ms", "s", true)]
    [InlineData("count/s", "ks", true)]
    public void OtherUnitsOfTimeWarn(string rate, string exposure, bool warns)
    {
        FitsField[] fields =
        [
            Field("CHANNEL", 1, 2),
            FitsField.Of("RATE", "D", [1, 2], rate),
            FitsField.Of("EXPOSURE", "D", [10, 10], exposure),
        ];
        Assert.Equal(warns, Import(Pha(fields)).Origin.Warning?.Contains("but is taken as") ?? false);
    }

    private static double Weight(CountData data) => Dense(data.Response.Matrix)[0][0];

    private string Rows(string name, FitsField field) => Write(name, Pha([TwoRows, field], ("HDUCLASS", "OGIP")));

    private string Response(params (double Weight, (string, object)[] Keywords)[] matrices)
    {
        FitsWriter file = Bounds();
        foreach ((double weight, (string, object)[] keywords) in matrices)
        {
            file.Table("MATRIX", [.. Energies(1, 2, 3, 4, 5), .. Diagonal(weight)], keywords);
        }

        return Write("r.rsp", file);
    }

    private CountData Through(string response) =>
        Import(Pha(Counts(1, 2, 3, 4), ("TSTART", 200), ("TSTOP", 300)), new() { Response = response });

    private IReadOnlyList<CountData> ThroughSlices(FitsField[] fields, params (string, object)[] keywords) =>
        CountDataReader.Read(
            Write("a.pha", Pha(fields, [("HDUCLASS", "OGIP"), .. keywords])),
            new() { Response = Write("r.rsp2", Slices()) }
        );
}
