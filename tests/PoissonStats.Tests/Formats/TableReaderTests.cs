using System.Globalization;
using System.IO.Compression;
using System.Text;
using static PoissonStats.Tests.TableFiles;

namespace PoissonStats.Tests;

public class TableReaderTests
{
    [Theory]
    [InlineData("Counts,Model\n3,2.5\n1200,0.001")]
    [InlineData("Counts;Model\r\n3;2,5\r\n1200;0,001\r\n")]
    [InlineData("sep=;\nCounts;Model\n3;2.5\n1200;0.001\n")]
    [InlineData("Counts\tModel\r3\t2,5\r1200\t1,0E-03\r")]
    [InlineData("Counts\t\tModel\n3\t2.5\n1200\t\t0.001\n")]
    [InlineData("  COUNTS   model\n   3  2.5 # first\n1200\t1.0D-03  \n")]
    [InlineData("| Counts | Model |\n|---|---|\n| 3 | 2.5 |\n| 1200 | .001 |\n")]
    [InlineData("# made by savetxt\n# counts model\n3.0e+00 2.5e+00\n1.2e+03 1e-03\n")]
    [InlineData(
        "# %ECSV 1.0\n# ---\n# datatype:\n# - {name: Counts, datatype: int64}\nCounts Model\n3 2.5\n1200 0.001\n"
    )]
    [InlineData("Counts, and a model\nObserved 2024\n\nData,Expected\n\n3,2.5\n,\n# 5,5\n1200,0.001\n\u001A")]
    [InlineData(
        "\"Note, long\",\"Observed\",\"Predicted\"\n\"a \"\"b\"\"\n# c\", \"3\" ,\"2,5\"\nx,\"1.200\",\"0,001\"\n"
    )]
    [InlineData("Count,Model\n3,2.5\n\"1,200\",0.001\n")]
    [InlineData("Counts;Model\n3;2,5\n1\u202F200;0,001\n")]
    [InlineData("Counts;Model\n3;2.5\n1'200;0.001\n")]
    [InlineData("Model [ct / bin] Counts (ct)\n2.5 3\n0.001 1200\n")]
    [InlineData("Counts,Model\ncounts,counts\n3,2.5\n1200,0.001\n")]
    [InlineData(",Counts,Model,Data/Model,Note\n0,3,2.5,1.2,ok\n1,1200,0.001,NaN\n")]
    [InlineData("Counts,Model,,\n3,2.5,,\n1200,0.001,,\n")]
    [InlineData("3,2.5\n1200,0.001\n")]
    [InlineData("3;2,5\n1200;0,001\n")]
    [InlineData("3, 2.5\n1200, 0.001\n")]
    [InlineData("3 2,5\n1200 0,001\n")]
    [InlineData("# the data of last night\n3 2.5\n1200 0.001\n")]
    public void EveryFormGivesTheSameNumbers(string content)
    {
        CountData data = One(content);
        Assert.Equal([3, 1200], data.Counts);
        Assert.Equal([2.5, 0.001], data.Model);
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-8", false)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("latin1", false)]
    public void EncodingIsDetected(string name, bool mark)
    {
        var encoding = Encoding.GetEncoding(name);
        CountData data = Assert.Single(
            Read([.. mark ? encoding.GetPreamble() : [], .. encoding.GetBytes("Group,Counts\nMüller,4\n")])
        );
        Assert.Equal(("Müller", 4), (data.Group, data.Counts[0]));
        Assert.Equal(name == "latin1", data.Origin.Warning is not null);
    }

    [Theory]
    [InlineData("Counts,Model\n\n# c\n3,2\n,2\n", "EmptyCell", "line 5: Counts")]
    [InlineData("Counts,Model\n,2\n3,2\n", "EmptyCell", "line 2: Counts")]
    [InlineData("Note,Counts\n\"a\nb\",1\nc,NaN\n", "NotANumber", "line 4")]
    [InlineData("Counts,Model\n3,2\n#N/A,2\n", "NotANumber", "line 3")]
    [InlineData("Counts,Model\n#DIV/0!,2\n3,2\n", "NotANumber", "line 2")]
    [InlineData("Counts,Model\nNaN,NaN\n3,2\n", "NotANumber", "line 2")]
    [InlineData("n/a,2\n3,2\n4,1\n", "NotANumber", "line 1")]
    [InlineData("NaN,NaN\n3,2\n", "MissingColumn", "NaN, NaN")]
    [InlineData("Counts,Model\n3,1e999\n", "NotANumber", "line 2")]
    [InlineData("Counts;Model\n3;2.5\n1 2;3\n", "NotANumber", "line 3")]
    [InlineData("Counts,Model\n3,2,5\n", "RaggedRow", "line 2")]
    [InlineData("Counts Model Other\n3 2 1\n4 1\n", "RaggedRow", "line 3")]
    [InlineData("Counts,Model,Other\n3,2,1\n4,1\n", "RaggedRow", "line 3")]
    [InlineData("Counts;Model\n3;2.5\n4;2,5\n", "AmbiguousNumber", "line 3")]
    [InlineData("Counts\tModel\n1,200\t3\n", "AmbiguousNumber", "line 2")]
    [InlineData("Counts;Model\n3;2,5\n1.200E+03;2,5\n", "AmbiguousNumber", "line 3")]
    [InlineData("Counts;Model\n1.200;3\n", "AmbiguousNumber", "line 2")]
    [InlineData("1,3,2.5\n2,4,2.5\n", "MissingHeader", "has 3")]
    [InlineData("1,3,2\n2,4,2\n", "MissingHeader", "has 3")]
    [InlineData("a,b\n3,2.5\n", "MissingColumn", "a, b")]
    [InlineData("# energy flux\n3 2.5\n", "MissingColumn", "energy, flux")]
    [InlineData("Counts,counts\n3,2\n", "AmbiguousColumns", "could each be Counts")]
    [InlineData("Data,Observed\n3,2\n", "AmbiguousColumns", "Data, Observed")]
    [InlineData("Counts,Note\n3,\"a\n4,b\n", "UnclosedQuote", "line 2")]
    [InlineData("Counts,Note\n3,\"a\n4,\"b\n", "UnclosedQuote", "line 2")]
    [InlineData("Name,Counts\na,3\nTotal,3\n", "TotalsRow", "line 3")]
    [InlineData("Group,Counts\na,3\nb,4\nTotal,7\n", "TotalsRow", "line 4")]
    [InlineData("3,2.5\n4 1\n", "RaggedRow", "line 2")]
    [InlineData("Group,Counts\na,3\n,4\n", "EmptyCell", "line 3: Group")]
    [InlineData("Low,High,Counts\n2,1,3\n", "ReversedEdges", "line 2")]
    [InlineData("Counts,Model\n", "NoBins", "no rows")]
    [InlineData("Counts,Model\n,\n", "NoBins", "no rows")]
    [InlineData(" \n", "NoBins", "empty")]
    [InlineData("Dear reader,\nhello.\n", "UnknownFormat", "Counts")]
    [InlineData("Counts\n3\n\0\0", "UnknownFormat", "line 3")]
    public void FaultsNameThePlaceAndCause(string content, string id, string text) => Refused(content, id, text);

    [Fact]
    public void EndlessLineIsRefused() => Refused(new string('1', LineReader.MaxLength + 1), "LineTooLong", "line 1");

    [Fact]
    public void LineNumbersHoldAcrossBuffers()
    {
        CountData data = One(
            "Counts,Note\r\n"
                + string.Concat(
                    Enumerable
                        .Range(0, 20_000)
                        .Select(i => $"{i},\"{new string('x', i == 77 ? 100_000 : i % 7)}\"\r\n\r\n")
                )
        );
        Assert.Equal(Enumerable.Range(0, 20_000).Select(i => (double)i), data.Counts);
        Assert.Equal(Enumerable.Range(1, 20_000).Select(i => 2 * i), data.Lines);
    }

    [Fact]
    public void GuessesAreAnnounced()
    {
        CountData data = One("Counts;Model\n3;2,512\n");
        Assert.Equal(2.512, data.Model[0]);
        Assert.Contains("decimal comma", data.Origin.Warning);
        Assert.Contains("start with #", One("Group,Counts\na,1\n#2,5\n").Origin.Warning);
    }

    [Fact]
    public void GroupsComeInOrderOfAppearance()
    {
        var sets = Read("Group,Counts\nz,1\ndata,2\n z\u00A0\u200B,3\n");
        Assert.Equal([("z", "z"), ("data", "data")], sets.Select(data => (data.Name, data.Group)));
        Assert.Equal([1, 3], sets[0].Counts);
        Assert.Equal([2, 4], sets[0].Lines);
    }

    [Theory]
    [InlineData("Low (keV),High (keV)")]
    [InlineData("xlo [keV],xhi")]
    [InlineData("E_MIN/keV,E_MAX/keV")]
    [InlineData("BIN_LO(keV),BIN_HI(keV)")]
    public void EdgesHaveSynonymsAndUnits(string names)
    {
        CountData data = One($"{names},Counts,Error\n1,2,-0.5,0.25\n");
        Assert.Equal((1, 2, -0.5, 0.25, "keV"), (data.Low[0], data.High[0], data.Counts[0], data.Error[0], data.Unit));
    }

    [Theory]
    [InlineData(new double[] { 1, 2, 4 }, new[] { 0.5, 1.5, 3 }, new[] { 1.5, 3, 5 })]
    [InlineData(new double[] { 3, 2, 1 }, new[] { 2.5, 1.5, 0.5 }, new[] { 3.5, 2.5, 1.5 })]
    [InlineData(new double[] { 1, 2, 8, 9 }, new[] { 0.5, 1.5, 7.5, 8.5 }, new[] { 1.5, 2.5, 8.5, 9.5 })]
    [InlineData(new double[] { 1, 2, 1 }, null, null)]
    public void CentresGiveEdges(double[] centres, double[] low, double[] high)
    {
        CountData data = One("Channel,Energy,Counts\n" + string.Concat(centres.Select(x => $"0,{x},1\n")));
        Assert.Equal(low, data.Low);
        Assert.Equal(high, data.High);
        Assert.Equal(low is null, data.Origin.Warning is not null);
    }

    [Fact]
    public void OptionsChooseColumns()
    {
        var options = new ImportOptions
        {
            CountsColumn = "n",
            ModelColumn = "Counts",
            ErrorColumn = "s",
            GroupColumn = "id",
        };
        CountData data = One("id,N (ct),Counts,s,more\nA,3,2.5,1,0\n", options);
        Assert.Equal(("A", 3, 2.5, 1), (data.Group, data.Counts[0], data.Model[0], data.Error[0]));
        Assert.Equal("id as Group, N (ct) as Counts, Counts as Model, s as Error; ignored: more", data.Origin.Columns);
        Refused("Counts,Model\n1,2\n", "MissingColumn", "'fit'", new ImportOptions { ModelColumn = "fit" });
        Refused(
            "Counts,Model\n1,2\n",
            "NotASpectrum",
            "only to OGIP spectra",
            new ImportOptions { Response = "a.rmf" }
        );
    }

    [Fact]
    public void ExposureRestoresCountsOnlyWithinRounding()
    {
        var options = new ImportOptions { Exposure = 300 };
        CountData data = One("Counts/s,Model\n0.023333333,0.02\n0,0.01\n", options);
        Assert.Equal([7, 0], data.Counts);
        Assert.Equal([6, 3], data.Model);
        Assert.Null(data.Origin.Warning);
        Assert.Equal([15], One("Low,High,Data (counts/s/keV)\n1,1.5,0.1\n", options).Counts);
        Assert.Equal([0.0233 * 300, 0.01 * 300], One("Rate\n0.0233\n0.01\n", options).Counts);
        Assert.Contains("whole numbers before the exposure", One("Counts\n2\n", options).Origin.Warning);
    }

    [Fact]
    public void RangeAndGroupingApply()
    {
        CountData data = One(
            "Low,High,Counts\n0,1,9\n1,2,1\n2,3,2\n3,4,5\n",
            new ImportOptions { Range = (1.1, 4), MinimumCounts = 3 }
        );
        Assert.Equal([3, 5], data.Counts);
        Assert.Equal(1, data.Origin.Dropped);
    }

    [Fact]
    public void WorkbookGivesEachSheetWithCounts()
    {
        object[][] table =
        [
            ["Night one"],
            [],
            [null, "Counts", "Model"],
            [null, 3, 2.512],
            [],
            [null, "4", "1,5"],
        ];
        var sets = Read(
            Workbook(
                (
                    "Notes",
                    [
                        ["About"],
                        [1, 2],
                    ]
                ),
                ("A", table),
                (
                    "B",
                    [
                        ["Counts"],
                        [7],
                    ]
                )
            )
        );
        Assert.Equal(["A", "B"], sets.Select(data => data.Name));
        Assert.Equal([3, 4], sets[0].Counts);
        Assert.Equal([2.512, 1.5], sets[0].Model);
        Assert.Equal([4, 6], sets[0].Lines);
        Assert.Equal(
            [2.5],
            Assert
                .Single(
                    Read(
                        Workbook(
                            (
                                "S",
                                [
                                    [null, 3, 2.5],
                                ]
                            )
                        )
                    )
                )
                .Model
        );
    }

    [Fact]
    public void WorkbookFaultsAreNamed()
    {
        byte[] book = Workbook(
            (
                "S",
                [
                    ["Counts", "Model"],
                    [1, 1],
                    ["#N/A", "#N/A"],
                ]
            )
        );
        Assert.Contains("sheet S, line 3", Assert.Throws<CountDataException>(() => Read(book)).Message);
        Assert.Equal("CorruptWorkbook", Assert.Throws<CountDataException>(() => Read(book[..200])).ErrorId);
    }

    [Theory]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    public void CultureGzipAndOddPathsChangeNothing(string culture)
    {
        var folder = Directory.CreateTempSubdirectory();
        var before = CultureInfo.CurrentCulture;
        try
        {
            CultureInfo.CurrentCulture = new CultureInfo(culture);
            string path = Path.Combine(folder.FullName, "ölçü [1].txt.gz");
            using (var gzip = new GZipStream(File.Create(path), CompressionLevel.Fastest))
            {
                gzip.Write("TIME,Counts,PREDICTED\n1.5,3,1.234\n2.5,4,2.5\n"u8);
            }

            CountData data = Assert.Single(CountDataReader.Read(path));
            Assert.Equal(("ölçü [1]", 1.234, 1), (data.Name, data.Model[0], data.Low[0]));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
            folder.Delete(recursive: true);
        }
    }

    [SharedFact]
    public void RealTablesMatchAPlainSplit()
    {
        foreach (var reference in Shared.Reference("tables.csv"))
        {
            CountData expected = Shared.Table(reference);
            CountData actual = CountDataReader
                .Read(Shared.Data("tables/" + reference["File"]))
                .Single(data => (data.Group ?? "") == reference["Group"]);
            Assert.Equal(
                [expected.Low, expected.High, expected.Counts, expected.Model],
                new[] { actual.Low, actual.High, actual.Counts, actual.Model }
            );
        }
    }
}
