using System.Text;

namespace PoissonStats.Tests;

// Expected values follow by hand from the FITS standard 4.0 and RFC 1952.
public class FitsFileTests : OgipFolder
{
    [Theory]
    [InlineData("KEY     = 'O''Neil / x  ' / comment", "O'Neil / x")]
    [InlineData("KEY     = 'ab &' / first|CONTINUE  'cd&'|CONTINUE  'ef'", "ab cdef")]
    [InlineData("KEY     = 'ab&'", "ab&")]
    [InlineData("KEY     =  / undefined", null)]
    [InlineData("KEY     = T/true", "T")]
    public void HeaderValuesAreParsed(string cards, string expected) =>
        Assert.Equal(expected, HeaderOf(cards).Text("KEY"));

    [Fact]
    public void FortranExponentsAreNumbers() => Assert.Equal(0.0015, HeaderOf("KEY     = 1.5D-03").Number("KEY"));

    private static FitsHeader HeaderOf(string cards) =>
        new(
            "",
            System.Text.Encoding.Latin1.GetBytes(string.Concat(cards.Split('|').Select(card => card.PadRight(80))))
        );

    [Theory]
    [InlineData("B", 200, 1, -128, 72)]
    [InlineData("I", 30000, 1, 32768, 62768)]
    [InlineData("J", -5, 1, 2147483648, 2147483643)]
    [InlineData("K", -5, 2, 0, -10)]
    [InlineData("E", 1.5, 2, 1, 4)]
    [InlineData("D", -0.1, 1, 0, -0.1)]
    public void ColumnsAreScaled(string form, double stored, double scale, double zero, double expected)
    {
        var file = new FitsWriter().Table(
            "T",
            [
                new(
                    "FLAG",
                    "3L",
                    [
                        ['T'],
                    ]
                ),
                FitsField.Of("X", form, [stored]),
            ],
            ("TSCAL2", scale),
            ("TZERO2", zero)
        );
        Assert.Equal([expected], Open(file.Bytes).Tables.Single().Table.Require("x").Numbers());
    }

    [Fact]
    public void TheNullIntegerIsUndefined() =>
        Assert.Equal(
            [1, double.NaN],
            Open(new FitsWriter().Table("T", [FitsField.Of("X", "J", [1, -9])], ("TNULL1", -9)).Bytes)
                .Units[1]
                .Table.Columns[0]
                .Numbers()
        );

    [Theory]
    [InlineData(8)]
    [InlineData(16)]
    [InlineData(32)]
    [InlineData(64)]
    [InlineData(-32)]
    [InlineData(-64)]
    public void ImagesAreScaled(int bits)
    {
        var image = FitsImage.Read(
            new MemoryStream(new FitsWriter().Image(bits, 3, [0, 1, 2, 3, 4, 5], ("BSCALE", 2), ("BZERO", 1)).Bytes),
            "image"
        );
        Assert.Equal((3, 2), (image.Width, image.Height));
        Assert.Equal([1, 3, 5, 7, 9, 11], image.Pixels);
    }

    [Theory]
    [InlineData("NAXIS2", 1e15, "TruncatedFits")]
    [InlineData("PCOUNT", 4e9, "TruncatedFits")]
    [InlineData("NAXIS2", -1, "CorruptFits")]
    [InlineData("NAXIS1", 13, "CorruptFits")]
    [InlineData("TFORM2", "99999999999E", "CorruptFits")]
    [InlineData("TFORM2", "PE", "CorruptFits")]
    [InlineData("EXPOSURE", "long", "CorruptFits")]
    public void AFalseHeaderIsRefused(string key, object value, string errorId) =>
        Assert.Contains("a.pha", Fails(errorId, () => Import(Pha(Counts(1, 2), (key, value)))).Message);

    [Fact]
    public void SizesBeyondTheLimitsAreRefused()
    {
        Fails("TooLarge", () => Import(
                new FitsWriter().Table(
                    "T",
                    [
                        new(
                            "Counts",
                            "0J",
                            [
                                [],
                            ]
                        ),
                    ],
                    ("NAXIS2", FitsTable.MaxRows + 1)
                )
            ));
        Fails("TooLarge", () =>
            Import(Pha([Field("CHANNEL", 1), new("COUNTS", "PB", [new double[EnergyGrid.MaxBins + 1]])]))
        );
    }

    [Fact]
    public void EveryTruncationIsNoticed()
    {
        byte[] whole = Pha(Counts(1, 2, 3, 4)).Bytes,
            zipped = FitsWriter.Zip(whole);
        for (int length = 0; length < (2 * 2880) + 48; length += 37)
        {
            Assert.Contains(
                "cut",
                Assert.Throws<CountDataException>(() => CountDataReader.Read(Write("cut", whole[..length]))).Message
            );
        }

        for (int length = 2; length < zipped.Length; length++)
        {
            Fails("CorruptGzip", () => InputFile.Open(Write("cut", zipped[..length])));
        }
    }

    [Fact]
    public void ZerosMayEndAFileButNotReplaceAHeader()
    {
        byte[] whole = Pha(Counts(1, 2)).Table("SPECTRUM", Counts(7, 8), ("HDUCLAS2", "BKG"), ("EXPOSURE", 1)).Bytes;
        Assert.Equal([7, 8], CountDataReader.Read(Write("padded", [.. whole, .. new byte[4000]]))[0].BackgroundCounts);
        Array.Clear(whole, 3 * 2880, 2880);
        Fails("CorruptFits", () => CountDataReader.Read(Write("holed", whole)));
    }

    [Fact]
    public void GzipMembersAreJoined()
    {
        using var reader = new StreamReader(
            InputFile.Open(Write("two", [.. FitsWriter.Zip("ab"u8.ToArray()), .. FitsWriter.Zip("cd"u8.ToArray())]))
        );
        Assert.Equal("abcd", reader.ReadToEnd());
    }

    [Fact]
    public void LargeGzipContentGoesToATemporaryFile()
    {
        byte[] content = new byte[17 << 20];
        (content[0], content[^1]) = (1, 2);
        using var stream = Assert.IsType<FileStream>(InputFile.Open(Write("large", FitsWriter.Zip(content))));
        Assert.True(new BinaryReader(stream).ReadBytes(content.Length + 1).AsSpan().SequenceEqual(content));
        stream.Dispose();
        Assert.False(File.Exists(stream.Name));
    }

    [Fact]
    public void AGzipBombIsStopped()
    {
        byte[] megabyte = FitsWriter.Zip(new byte[1 << 20]);
        Fails("GzipTooLarge", () =>
            InputFile.Open(Write("bomb", [.. Enumerable.Repeat(megabyte, 200).SelectMany(member => member)]))
        );
    }

    [Fact]
    public void FaultsOfTheFileSystemAreDataErrors()
    {
        Fails("FileNotFound", () => InputFile.Open(Path.Combine(Folder, "absent")));
        Fails("UnreadableFile", () => InputFile.Open(Folder));
        Fails("EmptyFile", () => InputFile.Open(Write("empty", [])));
    }

    [Theory]
    [InlineData("source.pha")]
    [InlineData("source_bkg.pha")]
    [InlineData("source.rmf")]
    [InlineData("source.arf")]
    public void MutatedSamplesLoadOrGiveADataError(string name)
    {
        foreach (string sample in Directory.GetFiles(Path.Combine(Shared.Repository, "module", "samples"), "source*"))
        {
            Write(Path.GetFileName(sample), File.ReadAllBytes(sample));
        }

        byte[] original = File.ReadAllBytes(Path.Combine(Folder, name));
        ImportOptions[] options =
        [
            new(),
            new() { OptimalBinning = true },
            new() { Range = (0.5, 7), MinimumCounts = 20 },
        ];
        var random = new Random(original.Length + name.Length);
        const int Rounds = 150;
        int refused = 0;
        for (int round = 0; round < Rounds; round++)
        {
            File.SetLastWriteTimeUtc(Write(name, Mutate(original, random)), DateTime.UnixEpoch.AddMinutes(round));
            try
            {
                CountData data = CountDataReader.Read(
                    Path.Combine(Folder, "source.pha"),
                    options[round % options.Length]
                )[0];
                Assert.True(
                    data.Counts.Concat(data.BackgroundScale ?? [])
                        .Concat(data.Response?.Area ?? [])
                        .All(double.IsFinite)
                );
            }
            catch (CountDataException error)
            {
                Assert.Contains(Folder, error.Message);
                refused++;
            }
        }

        Assert.InRange(refused, 1, Rounds - 1);
    }

    [Theory]
    [InlineData("a.pha")]
    [InlineData("b.pha")]
    [InlineData("r.rsp2")]
    [InlineData("r.arf")]
    public void MutatedRowsAndSlicesLoadOrGiveADataError(string name)
    {
        double[][] rows =
        [
            [1, 2, 3, 4],
            [5, 6, 7, 8],
            [2, 2, 2, 2],
        ];
        FitsField[] source =
        [
            Arrays("COUNTS", rows),
            Arrays("EXPOSURE", rows),
            Arrays("BACKGROUND_UP", rows),
            FitsField.Of("QUALITY", "L", ['F', 'T', 'F']),
            Field("TIME", 1050, 1090, 1150),
            Field("ENDTIME", 1090, 1150, 1250),
            Texts("HDUCLAS2", "TOTAL", "TOTAL", "TOTAL"),
        ];
        (string, object)[] keywords =
        [
            ("HDUCLASS", "OGIP"),
            ("RESPFILE", "r.rsp2"),
            ("ANCRFILE", "r.arf"),
            ("BACKSCUP", 4),
            ("TRIGTIME", 1100),
            ("DETCHANS", 4),
            ("TIMEZERO", 0),
        ];
        FitsField[] model = [Arrays("RATE", rows), Arrays("STAT_ERR", rows), Arrays("BACKSCAL", rows)];
        Write("a.pha", Pha(source, keywords).Table("GTI", [Field("START", 1000, 1120), Field("STOP", 1100, 1300)]));
        Write("r.rsp2", Slices());
        Write("r.arf", Arf(0.5, 2, 3, 4, 5));
        string background = Write("b.pha", Pha(model, ("HDUCLASS", "OGIP"), ("SYS_ERR", 0.1), ("QUALITY", 0)));
        ImportOptions[] options =
        [
            new() { OnFault = fault => Assert.Contains(Folder, fault.Message) },
            new() { TimeRange = (-60, 150) },
            new()
            {
                TimeRange = (1000, 1300),
                Background = background,
                MinimumCounts = 5,
            },
            new() { Rows = [3], Background = background },
        ];
        byte[] original = File.ReadAllBytes(Path.Combine(Folder, name));
        var random = new Random(original.Length + name[0]);
        const int Rounds = 400;
        int refused = 0;
        for (int round = 0; round < Rounds; round++)
        {
            File.SetLastWriteTimeUtc(Write(name, Mutate(original, random)), DateTime.UnixEpoch.AddMinutes(round));
            try
            {
                CountData data = CountDataReader.Read(Path.Combine(Folder, "a.pha"), options[round % options.Length])[
                    0
                ];
                double[] scalars = [data.Exposure ?? 0, data.Start ?? 0, data.Stop ?? 0];
                double[] elements = [.. (data.Response?.Matrix.Values ?? []).SelectMany(row => row)];
                double[][] columns = [scalars, elements, data.Counts, data.BackgroundError, data.Channels?.AreaScale];
                Assert.True(columns.SelectMany(column => column ?? []).All(double.IsFinite), $"round {round}");
            }
            catch (CountDataException error)
            {
                Assert.Contains(Folder, error.Message);
                refused++;
            }
        }

        Assert.InRange(refused, 1, Rounds - 1);
    }

    private static byte[] Mutate(byte[] original, Random random)
    {
        string[] values =
        [
            "0",
            "1",
            "2",
            "-1",
            "0.5",
            "2147483647",
            "1E308",
            "1E-320",
            "T",
            "''",
            "'",
            "'PE'",
            "'0J'",
            "'2B'",
            "'4A'",
            "'QD'",
            "'32X'",
            "'NET'",
            "'RATE'",
            "'QUALITY'",
        ];
        int[] cards = [.. Enumerable.Range(0, original.Length / 80).Where(card => original[(80 * card) + 8] == '=')];
        byte[] bytes = [.. original];
        for (int edits = random.Next(1, 4); edits > 0; edits--)
        {
            if (random.Next(2) == 0)
            {
                Encoding
                    .ASCII.GetBytes(values[random.Next(values.Length)].PadRight(70))
                    .CopyTo(bytes, (80 * cards[random.Next(cards.Length)]) + 10);
            }
            else
            {
                random.NextBytes(bytes.AsSpan(random.Next(bytes.Length - 8), random.Next(1, 9)));
            }
        }

        return random.Next(20) == 0 ? bytes[..random.Next(bytes.Length)] : bytes;
    }

    private static FitsFile Open(byte[] bytes) => new(new MemoryStream(bytes), "file");
}
