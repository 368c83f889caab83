namespace PoissonStats.Tests;

public sealed class CountDataWriterTests : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory();

    private string Target => Path.Combine(folder.FullName, "out.csv");

    public void Dispose() => folder.Delete(recursive: true);

    [Fact]
    public void EveryBitReadsBack()
    {
        var random = new Random(1);
        double[] Any() =>
            [
                1.234,
                0,
                double.Epsilon,
                .. Enumerable
                    .Range(0, 500)
                    .Select(_ => BitConverter.Int64BitsToDouble(random.NextInt64(0x7FD0L << 48))),
            ];
        double[] low = Any();
        var data = new CountData([.. Any().Select(value => -value)])
        {
            Name = "spectrum",
            Group = "night 1",
            Unit = "Å",
            Exposure = 1e4 / 3,
            Model = Any(),
            Error = Any(),
            Low = low,
            High = [.. low.Select(Math.BitIncrement)],
            BackgroundCounts = Any(),
            BackgroundScale = Any(),
        };
        Assert.Null(CountDataWriter.Write(Target, [data]));

        static long[] Bits(CountData d) =>
            [
                .. new[] { d.Counts, d.Model, d.Error, d.Low, d.High, d.BackgroundCounts, d.BackgroundScale }
                    .SelectMany(column => column)
                    .Select(BitConverter.DoubleToInt64Bits),
            ];
        CountData back = Assert.Single(CountDataReader.Read(Target));
        Assert.Equal(Bits(data), Bits(back));
        Assert.Equal(
            (data.Name, data.Group, data.Unit, data.Exposure),
            (back.Name, back.Group, back.Unit, back.Exposure)
        );
    }

    [Theory]
    [InlineData("=1+1", "\"'=1+1\"")]
    [InlineData("+a", "\"'+a\"")]
    [InlineData("-3", "\"'-3\"")]
    [InlineData("@a", "\"'@a\"")]
    [InlineData("\t=a", "\"'\t=a\"")]
    [InlineData("'=a", "\"''=a\"")]
    [InlineData("'a", "\"'a\"")]
    [InlineData("#1", "\"#1\"")]
    [InlineData(" a, \"b\"; ", "\" a, \"\"b\"\"; \"")]
    [InlineData("a\nb", "\"a\nb\"")]
    [InlineData("a\n1 2\nb", "\"a\n1 2\nb\"")]
    [InlineData("READ SERR 1", "\"READ SERR 1\"")]
    [InlineData("Counts", "Counts")]
    [InlineData("Total", "Total")]
    [InlineData("007", "007")]
    public void NamesStayTextAndReadBack(string name, string cell)
    {
        foreach (string group in new[] { name, null })
        {
            CountDataWriter.Write(Target, [CountData.Create([1, 2], name: name, group: group)], overwrite: true);
            Assert.Contains(cell, File.ReadAllText(Target));
            CountData back = Assert.Single(CountDataReader.Read(Target));
            Assert.Equal((name, group, 2), (back.Name, back.Group, back.Bins));
        }
    }

    [Fact]
    public void DatasetsOfOneNameOrGroupStayApart()
    {
        CountData[] sets =
        [
            CountData.Create([1]),
            CountData.Create([2]),
            CountData.Create([3], name: "a", group: "g"),
            CountData.Create([4], name: "b", group: "g"),
        ];
        CountDataWriter.Write(Target, sets);
        Assert.Equal(
            sets.Select(data => (data.Name, data.Group, data.Counts[0])),
            CountDataReader.Read(Target).Select(data => (data.Name, data.Group, data.Counts.Single()))
        );
    }

    [Fact]
    public void PlainDataGiveAPlainTableAndAFitWarns()
    {
        string warning = CountDataWriter.Write(
            Target,
            [
                CountData.Create([3], [2.5]) with
                {
                    Fit = new FitContext(
                        1,
                        [
                            [1],
                        ]
                    ),
                },
            ]
        );
        Assert.Equal("Counts,Model\n3,2.5\n", File.ReadAllText(Target));
        Assert.Contains("does not record the fit", warning);
    }

    [Fact]
    public void RefusalLeavesTheOldFileAlone()
    {
        File.WriteAllText(Target, "old");
        CountData plain = CountData.Create([1]);
        string Id(string path, CountData[] sets, bool overwrite) =>
            Assert.Throws<CountDataException>(() => CountDataWriter.Write(path, sets, overwrite)).ErrorId;
        Assert.Equal("FileExists", Id(Target, [plain], false));
        Assert.Equal("UnequalColumns", Id(Target, [plain, CountData.Create([1], [1])], true));
        Assert.Equal("NoBins", Id(Target, [], true));
        Assert.Equal("UnwritableFile", Id(Path.Combine(folder.FullName, "absent", "a.csv"), [plain], true));
        Assert.Equal("old", File.ReadAllText(Assert.Single(folder.GetFiles()).FullName));
    }
}
