namespace PoissonStats.Tests;

[Trait("Uses", "Vectors")]
public class TiledMatrixTests
{
    [Theory]
    [InlineData(1, 1, 1e-14)]
    [InlineData(3, 1, 1e-14)]
    [InlineData(9, 1, 1e-14)]
    [InlineData(4, 3, 2e-7)]
    [InlineData(5, 200, 2e-7)]
    public void FoldEqualsTheDenseProduct(int columns, int groupSize, double tolerance)
    {
        var random = new Random(columns);
        ResponseMatrix response = Scattered(random);
        int[] channels = [.. Enumerable.Range(5, 90).Where(channel => channel % 11 != 0)];
        int[] starts = [.. Enumerable.Range(0, channels.Length).Where(i => i % groupSize == 0), channels.Length];
        double[] scale = groupSize == 1 ? null : [.. channels.Select(_ => 0.5 + random.NextDouble())];
        TiledMatrix matrix = TiledMatrix.Of(response, new([.. Enumerable.Range(1, 39)], channels, starts, scale), "");

        double[][] dense = OgipFolder.Dense(response);
        Assert.Equal(
            Enumerable.Range(1, 39).Where(e => channels.Any(channel => dense[e][channel] != 0)),
            matrix.Energies
        );
        double[] photons = [.. Enumerable.Range(0, 50 * columns).Select(_ => random.NextDouble())];
        Assert.All(matrix.Multiply(photons, 50, columns), (folded, c) =>
            Assert.All(folded, (sum, bin) =>
                Near.Relative(
                    Enumerable
                        .Range(starts[bin], starts[bin + 1] - starts[bin])
                        .Sum(i =>
                            (scale?[i] ?? 1)
                            * matrix.Energies.Select((e, row) => dense[e][channels[i]] * photons[(50 * c) + row]).Sum()
                        ),
                    sum,
                    tolerance
                )
            )
        );
    }

    [Fact]
    public void OnlyAnEqualCutSharesAMatrix()
    {
        ResponseMatrix response = Scattered(new Random(1));
        var cut = new ResponseCut([1, 2, 3], [4, 5, 6], [0, 1, 3], null);
        ResponseCut[] others =
        [
            cut with
            {
                Energies = [1, 2],
            },
            cut with
            {
                Channels = [4, 5, 7],
            },
            cut with
            {
                GroupStart = [0, 2, 3],
            },
            cut with
            {
                AreaScale = [1, 1, 2],
            },
        ];
        Assert.Same(TiledMatrix.Of(response, cut, ""), TiledMatrix.Of(response, cut with { Channels = [4, 5, 6] }, ""));
        Assert.All(others, other =>
            Assert.NotSame(TiledMatrix.Of(response, cut, ""), TiledMatrix.Of(response, other, ""))
        );
    }

    // 40 energies with two runs each in 100 channels. Every seventh is all 0, and the others start with a 0.
    private static ResponseMatrix Scattered(Random random)
    {
        double[] Edges(int count, int from) => [.. Enumerable.Range(from, count).Select(i => (double)i)];
        return new()
        {
            EnergyLow = Edges(40, 1),
            EnergyHigh = Edges(40, 2),
            ChannelLow = Edges(100, 1),
            ChannelHigh = Edges(100, 2),
            FirstRun = [.. Enumerable.Range(0, 41).Select(e => 2 * e)],
            RunChannel = [.. Enumerable.Range(0, 80).Select(run => (50 * (run % 2)) + random.Next(26))],
            RunStart = [.. Enumerable.Range(0, 81).Select(run => 25 * run)],
            Values =
            [
                .. Enumerable
                    .Range(0, 40)
                    .Select(e =>
                        Enumerable.Range(0, 50).Select(i => e % 7 == 0 || i == 0 ? 0 : random.NextSingle()).ToArray()
                    ),
            ],
        };
    }
}
