namespace PoissonStats.Tests;

// Expected values follow by hand from the files written here and OGIP 92-002.
public class OgipResponseTests : OgipFolder
{
    [Theory]
    [InlineData("MATRIX", "3I", "5E", 1, null)]
    [InlineData("MATRIX", "PI", "PE", 0, 0)]
    [InlineData("SPECRESP MATRIX", "QJ", "QD", 1, 1)]
    public void EveryLayoutGivesTheSameMatrix(string name, string runs, string values, int first, int? minimum)
    {
        FitsField[] fields =
        [
            .. Energies(1, 2, 3, 4),
            Field("N_GRP", 2, 0, 1),
            new(
                "F_CHAN",
                runs,
                [
                    [first, first + 3, 99],
                    [],
                    [first + 1, 99],
                ]
            ),
            new(
                "N_CHAN",
                runs,
                [
                    [2, 1, 99],
                    [],
                    [1, 99],
                ]
            ),
            new(
                "MATRIX",
                values,
                [
                    [1, 2, 3, 99],
                    [],
                    [4, 99],
                ]
            ),
        ];
        ResponseMatrix matrix = Response(Bounds().Table(name, fields, ("TLMIN4", minimum))).Matrix;
        Assert.Equal(
            [
                [1, 2, 0, 3],
                [0, 0, 0, 0],
                [0, 4, 0, 0],
            ],
            Dense(matrix)
        );
        Assert.Equal(4, matrix.Values.Sum(row => row.Length));
    }

    [Fact]
    public void ExtensionsAddUpEvenOnACoarserGrid()
    {
        FitsField[] coarse =
        [
            .. Energies(1, 3, 5),
            Field("N_GRP", 1, 1),
            Field("F_CHAN", 1, 1),
            Field("N_CHAN", 1, 1),
            Field("MATRIX", 0.25, 0.5),
        ];
        Assert.Equal(
            [
                [1.25, 0, 0, 0],
                [0.25, 1, 0, 0],
                [0.5, 0, 1, 0],
                [0.5, 0, 0, 1],
            ],
            Dense(Response(Rmf().Table("MATRIX", coarse)).Matrix)
        );
        Fails("EnergyGridMismatch", () => Response(Rmf().Table("MATRIX", [.. Energies(1, 2.5, 5), .. coarse[2..]])));
    }

    [Fact]
    public void ADescendingGridIsTurnedWithItsArf()
    {
        InstrumentResponse response = Response(
            Bounds().Table("MATRIX", [.. Energies(5, 4, 3, 2, 1), .. Diagonal()]),
            Arf(5, 4, 3, 2, 1)
        );
        Assert.Equal([1, 2, 3, 4], response.Matrix.EnergyLow);
        Assert.Equal([0, 0, 0, 1], Dense(response.Matrix)[0]);
        Assert.Equal([40, 30, 20, 10], response.Area);
    }

    [Fact]
    public void AGridMayStartAtZero() =>
        Assert.Equal(
            [0, 2, 3, 4],
            Response(
                Bounds().Table("MATRIX", [.. Energies(0, 2, 3, 4, 5), .. Diagonal()]),
                Arf(0, 2, 3, 4, 5)
            ).Matrix.EnergyLow
        );

    [Theory]
    [InlineData("eV", 0.001)]
    [InlineData("TeV", 1e9)]
    [InlineData("Angstrom", 12.39842 / 5)]
    public void EnergiesBecomeKeV(string unit, double lowest)
    {
        FitsWriter file = Bounds()
            .Table("MATRIX", [.. Energies(1, 2, 3, 4, 5), .. Diagonal()], ("TUNIT1", unit), ("TUNIT2", unit));
        Near.Relative(lowest, Response(file).Matrix.EnergyLow[0], 1e-7);
    }

    [Fact]
    public void AreasBecomeSquareCentimetres()
    {
        FitsWriter Area(string unit) =>
            new FitsWriter().Table(
                "SPECRESP",
                [.. Energies(1, 2, 3, 4, 5), FitsField.Of("SPECRESP", "E", [1, 2, 3, 4], unit)]
            );
        Assert.Equal(2e4, Response(Rmf(), Area("m**2")).Area[1]);
        Fails("UnknownUnit", () => Response(Rmf(), Area("acre")));
    }

    [Fact]
    public void AnArfMayDifferFromTheMatrixOnlyByRounding()
    {
        Assert.Equal([10, 20, 30, 40], Response(Rmf(), Arf(1, 2.000001, 3, 4, 5)).Area);
        Fails("EnergyGridMismatch", () => Response(Rmf(), Arf(1, 2.1, 3, 4, 5)));
        Fails("EnergyGridMismatch", () => Response(Rmf(), Arf(1, 2, 3)));
    }

    [Fact]
    public void OnlyEmptyEnergyBinsMayOverlap()
    {
        FitsField[] energies = [Field("ENERG_LO", 3.5, 2, 3, 4), Field("ENERG_HI", 2, 3, 4, 5)];
        Assert.Equal(
            3,
            Response(Bounds().Table("MATRIX", [.. energies, Field("N_GRP", 0, 1, 1, 1), .. Diagonal()[1..]]))
                .Matrix.Values.Sum(row => row.Length)
        );
        Fails("CorruptFits", () => Response(Bounds().Table("MATRIX", [.. energies, .. Diagonal()])));
    }

    [Fact]
    public void ARunBeyondTheChannelsIsRefused() =>
        Fails("CorruptResponse", () =>
            Response(Bounds().Table("MATRIX", [.. Energies(1, 2, 3, 4, 5), .. Diagonal(first: 0)], ("TLMIN4", 1)))
        );

    [Fact]
    public void TheCacheSharesAMatrixUntilItsFileChanges()
    {
        var cache = new ResponseCache(4, long.MaxValue);
        var file = new FileReference(Write("r.rmf", Rmf()));
        Assert.Same(cache.Get(file), cache.Get(file));
        Write("r.rmf", Rmf(0.5));
        File.SetLastWriteTimeUtc(file.Path, DateTime.UtcNow.AddMinutes(1));
        Assert.Equal(0.5, cache.Get(file).Matrix.Values[0][0]);
    }

    [Fact]
    public void ThreadsThatAskAtOnceShareOneMatrix()
    {
        var cache = new ResponseCache(4, long.MaxValue);
        var file = new FileReference(Write("r.rmf", Rmf()));
        ResponseFile[] read = [.. Enumerable.Range(0, 16).AsParallel().Select(_ => cache.Get(file))];
        Assert.All(read, response => Assert.Same(read[0], response));
    }

    [Fact]
    public void TheCacheKeepsNoFailure()
    {
        var cache = new ResponseCache(4, long.MaxValue);
        var file = new FileReference(Write("r.rmf", Bounds()));
        Assert.NotSame(
            Assert.Throws<CountDataException>(() => cache.Get(file)),
            Assert.Throws<CountDataException>(() => cache.Get(file))
        );
    }

    [Theory]
    [InlineData(1, long.MaxValue)]
    [InlineData(4, 1)]
    public void TheCacheIsBounded(int entries, long bytes)
    {
        var cache = new ResponseCache(entries, bytes);
        FileReference first = new(Write("1.rmf", Rmf())),
            second = new(Write("2.rmf", Rmf()));
        ResponseFile before = cache.Get(first);
        Assert.Same(cache.Get(second), cache.Get(second));
        Assert.NotSame(before, cache.Get(first));
    }

    private InstrumentResponse Response(FitsWriter rmf, FitsWriter arf = null) =>
        Import(
            Pha(Counts(1, 2, 3, 4)),
            new() { Response = Write($"{Guid.NewGuid()}.rmf", rmf), Arf = arf is null ? null : Write("a.arf", arf) }
        ).Response;
}
