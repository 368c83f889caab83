using static PoissonStats.Tests.TableFiles;

namespace PoissonStats.Tests;

public class QdpReaderTests
{
    [Theory]
    [InlineData("READ SERR 1 2\n@absent.pco\n!\n1.5 0.5 8 2 7 3 4\n2.5 0.5 6 1 5 2 3\n")]
    [InlineData(
        "skip single\nread serr 1\nRead Serr 2 ! both\nlabel x Energy (keV)\n1.5 0.5 8 2 7 ! one\n\nr y 0 10\n2.5,0.5,6,1,5"
    )]
    [InlineData("READ SERR 1,2\n1.5 0.5 8 -\n 2 7\n2.5 0.5 6 1-\n5\nNO\n")]
    [InlineData("READ TERR 1 2\n1.25 0.75 -0.25 8 3 -1 7 0.1\n2.5 0.5 -0.5 6 1 -1 5 0.1\n")]
    [InlineData("READ SERR 2\n1.5 8 2 7\n2.5 6 1 5\n")]
    [InlineData("READ SERR 1 2 4\n1.5 0.5 8 2 7 0.5 1\n2.5 0.5 6 1 5 NO 1\n")]
    public void EveryFormGivesTheSameNumbers(string content)
    {
        CountData data = One(content);
        Assert.Equal(
            [
                [1, 2],
                [2, 3],
                [8, 6],
                [2, 1],
                [7, 5],
            ],
            new[] { data.Low, data.High, data.Counts, data.Error, data.Model }
        );
    }

    // As the help of QDP's SKip command defines the three modes.
    [Theory]
    [InlineData("SKIP OFF", "", new[] { 4 })]
    [InlineData("", "sk of", new[] { 4 })]
    [InlineData("SKIP SINGLE", "", new[] { 1, 2, 1 })]
    [InlineData("SKIP OFF", "skip on", new[] { 1, 2, 1 })]
    [InlineData("Skip Double", "", new[] { 3, 1 })]
    public void SkipSaysWhichRowsOfNoPartDatasets(string before, string after, int[] bins)
    {
        const string Rows = "1 .5 8 2\nNO NO NO NO\n3 .5 6 1\n4 .5 5 1\nNO\nNO\n6 .5 4 1\n";
        var sets = Read($"READ SERR 1 2\n{before}\n{Rows}{after}\n");
        Assert.Equal(bins, sets.Select(data => data.Bins));
        Assert.Equal([8, 6, 5, 4], sets.SelectMany(data => data.Counts));
    }

    [Fact]
    public void RowsOfNoEndBlocksAndOneNoIsMissing()
    {
        var sets = Read(
            "READ SERR 1 2\n1 1 8 2 7\n3 1 NO 2 7\nNO NO NO NO NO\n1 1 6 1 NO\nno\n1 1 NO NO 7\nNO\n1 1 4 1\n"
        );
        Assert.Equal([("t-1", 8), ("t-2", 6), ("t-4", 4.0)], sets.Select(data => (data.Name, data.Counts.Single())));
        Assert.Equal(1, sets[0].Origin.Dropped);
        Assert.Contains("missing value", sets[0].Origin.Warning);
        Assert.Null(sets[1].Model);
    }

    // The columns of "Plot asciidump file format" in the SPEX manual. The number format and the signs, + before -, are those of its files.
    [Fact]
    public void SpexCountsNeedNoExposure()
    {
        CountData data = One(
            """
            READ Terr 1 2
              1.250000E+000  2.500000E-001 -2.500000E-001  1.600001E+001  4.000000E+000 -4.000000E+000  1.450000E+001  0.000000E+000
              1.750000E+000  2.500000E-001 -2.500000E-001  8.999999E+000  3.000000E+000 -3.000000E+000  9.250000E+000  0.000000E+000
              2.250000E+000  2.500000E-001 -2.500000E-001  0.000000E+000  0.000000E+000  0.000000E+000  5.000000E-001  0.000000E+000
            """
        );
        Assert.Equal(
            [
                [1, 1.5, 2],
                [1.5, 2, 2.5],
                [16, 9, 0],
                [14.5, 9.25, 0.5],
            ],
            new[] { data.Low, data.High, data.Counts, data.Model }
        );
    }

    [Theory]
    [InlineData("9.001")]
    [InlineData("1e-9")]
    [InlineData("2000000.25")]
    public void OneFractionLeavesEveryValueAsPlotted(string value) =>
        Assert.Equal(16.00001, One($"READ SERR 1 2\n1 1 16.00001 4\n3 1 {value} 3\n").Counts[0]);

    [Fact]
    public void ExposureRestoresCountsFromSinglePrecision()
    {
        const double Exposure = 38564.6;
        double[] counts = [.. Enumerable.Range(0, 400).Select(i => (double)(i * 37 % 211))];
        string Row(double y, int i)
        {
            double low = 0.5 + (0.0146 * i),
                high = low + 0.0146;
            return FormattableString.Invariant(
                $"{(float)((low + high) / 2):G9} {((float)high - (float)low) / 2:G9} {(float)(y / 0.0146 / Exposure):G9} 1 1\n"
            );
        }

        string content = "READ SERR 1 2\n" + string.Concat(counts.Select(Row));
        CountData data = One(content, new ImportOptions { Exposure = Exposure });
        Assert.Equal(counts, data.Counts);
        Near.Relative(0.0146 * Exposure, data.Model[0], 1e-5);
        Assert.Contains("whole counts", One(content, new ImportOptions { Exposure = 38560 }).Origin.Warning);
    }

    [Theory]
    [InlineData("READ SERR 1\n1 1 2 3\n", "ModelOnly", "models")]
    [InlineData("READ SERR 1 2\n!\n", "NoBins", "no rows")]
    [InlineData("READ SERR 1 2\n1 1 2\n", "RaggedRow", "line 2")]
    [InlineData("READ SERR 1 2\n1 1 2 1 3\n3 1 2 1\n", "RaggedRow", "line 3")]
    [InlineData("READ SERR 1 2\n1 1 2 1 -\n", "TruncatedFile", "line 2")]
    [InlineData("READ SERR 1 2\n1 1 **** 1\n", "NotANumber", "line 2")]
    [InlineData("READ SERR 1 2\nNaN 1 2 1\n", "NotANumber", "line 2")]
    [InlineData("READ SERR 1 2\n1 1 2 1\nl.5 1 2 1\n", "NotANumber", "line 3")]
    [InlineData("READ SERR 1 2\n1,5 0,5 2,5 1,5\n", "AmbiguousNumber", "line 2")]
    public void FaultsNameThePlaceAndCause(string content, string id, string text) => Refused(content, id, text);

    // The expected values are read off the files by eye.
    [SharedFact]
    public void RealFilesLoad()
    {
        var panels = CountDataReader.Read(Shared.Data("qdp/mod_thf2prb.txt"));
        Assert.Equal(
            [(71, 8153.8667), (71, 2501.54297), (71, 38.7954597)],
            panels.Select(data => (data.Bins, data.Counts[0]))
        );
        Assert.Equal((103.11644, 4185.87451), (panels[0].Error[0], panels[0].Model[0]));
        Assert.Null(panels[2].Model);

        CountData continued = Assert.Single(CountDataReader.Read(Shared.Data("qdp/phvavn1.qdp")));
        Assert.Equal((0.0309946239, 0.0305040143, 9), (continued.Model[3], continued.Counts[4], continued.Lines[4]));
        Assert.Equal(
            "ModelOnly",
            Assert.Throws<CountDataException>(() => CountDataReader.Read(Shared.Data("qdp/nopu1.qdp"))).ErrorId
        );
    }
}
