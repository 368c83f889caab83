namespace PoissonStats.Tests;

[Trait("Uses", "Vectors")]
public class CutMatrixTests
{
    // The tolerance is that of double sums, or of weights that were rounded to single precision once more.
    [Theory]
    [InlineData(1, 1, 11, 1e-14)]
    [InlineData(2, 1, 1000, 1e-14)]
    [InlineData(3, 1, 11, 1e-14)]
    [InlineData(9, 1, 11, 1e-14)]
    [InlineData(4, 3, 11, 2e-7)]
    [InlineData(5, 200, 11, 2e-7)]
    public void FoldEqualsTheDenseProduct(int columns, int groupSize, int gapEvery, double tolerance)
    {
        var random = new Random(columns);
        ResponseMatrix response = Scattered(random);
        int[] channels = [.. Enumerable.Range(5, 90).Where(channel => channel % gapEvery != 0)];
        int[] starts = [.. Enumerable.Range(0, channels.Length).Where(i => i % groupSize == 0), channels.Length];
        double[] scale = groupSize == 1 ? null : [.. channels.Select(_ => 0.5 + random.NextDouble())];
        var cut = new ResponseCut([.. Enumerable.Range(1, 39)], channels, starts, scale);

        FoldsAsDense(Assert.IsType<TiledMatrix>(CutMatrix.Of(response, cut)), response, cut, columns, tolerance);
        FoldsAsDense(InPlaceMatrix.Over(response, cut), response, cut, columns, 1e-14);
    }

    [Fact]
    public void RunsThatOverlapOrCrossBlocksFoldInReverseOrderToo()
    {
        ResponseMatrix response = Runs(12, 20_000, 3000, (e, run) => (1400 * e) + (1500 * run), new Random(1));
        int[] channels = [.. Enumerable.Range(100, 19_000).Reverse()];
        var cut = new ResponseCut([.. Enumerable.Range(0, 12)], channels, [.. Enumerable.Range(0, 19_001)], null);

        FoldsAsDense(CutMatrix.Of(response, cut), response, cut, 3, 2e-7);
        FoldsAsDense(InPlaceMatrix.Over(response, cut), response, cut, 3, 1e-14);
    }

    [Fact]
    public void ALargeResponseIsCopiedOnlyWhereGroupsShrinkIt()
    {
        ResponseMatrix response = Runs(4400, 8000, 4000, (_, run) => 4000 * run, new Random(1));
        int[] channels = [.. Enumerable.Range(0, 8000)];
        var cut = new ResponseCut([.. Enumerable.Range(0, 4400)], channels, [.. channels, 8000], null);

        Assert.IsType<InPlaceMatrix>(CutMatrix.Of(response, cut));
        Assert.IsType<TiledMatrix>(
            CutMatrix.Of(response, cut with { GroupStart = [.. channels.Where(c => c % 8 == 0), 8000] })
        );
    }

    [Fact]
    public void MergedRowsFoldAsTheirWeightedSum()
    {
        var random = new Random(2);
        ResponseMatrix response = Scattered(random);
        int[] starts = [.. Enumerable.Range(0, 46).Select(bin => 2 * bin)];
        var cut = new ResponseCut([.. Enumerable.Range(0, 40)], [.. Enumerable.Range(5, 90)], starts, null);
        foreach (CutMatrix fine in (CutMatrix[])[CutMatrix.Of(response, cut), InPlaceMatrix.Over(response, cut)])
        {
            double[] weights = [.. fine.Energies.Select(_ => random.NextDouble())];
            double[] photons =
            [
                .. weights.Select(
                    (weight, row) =>
                        weight
                        * (
                            row < 1 ? 2
                            : row < 20 ? 3
                            : 5
                        )
                ),
            ];
            double[] merged = fine.Merged([0, 1, 20, weights.Length], weights).Multiply([2, 3, 5], 3, 1)[0];
            Assert.All(fine.Multiply(photons, photons.Length, 1)[0], (sum, bin) =>
                Near.Relative(sum, merged[bin], 1e-6)
            );
        }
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
        Assert.Same(CutMatrix.Of(response, cut), CutMatrix.Of(response, cut with { Channels = [4, 5, 6] }));
        Assert.All(others, other => Assert.NotSame(CutMatrix.Of(response, cut), CutMatrix.Of(response, other)));
    }

    private static void FoldsAsDense(
        CutMatrix matrix,
        ResponseMatrix response,
        ResponseCut cut,
        int columns,
        double tolerance
    )
    {
        double[][] dense = OgipFolder.Dense(response);
        Assert.Equal(cut.Energies.Where(e => cut.Channels.Any(channel => dense[e][channel] != 0)), matrix.Energies);

        var random = new Random(1);
        double[] photons = [.. Enumerable.Range(0, 50 * columns).Select(_ => random.NextDouble())];
        double InChannel(int i, int c) =>
            (cut.AreaScale?[i] ?? 1)
            * matrix.Energies.Select((e, row) => dense[e][cut.Channels[i]] * photons[(50 * c) + row]).Sum();
        double InBin(int bin, int c) =>
            Enumerable
                .Range(cut.GroupStart[bin], cut.GroupStart[bin + 1] - cut.GroupStart[bin])
                .Sum(i => InChannel(i, c));
        Assert.All(matrix.Multiply(photons, 50, columns), (folded, c) =>
            Assert.All(folded, (sum, bin) => Near.Relative(InBin(bin, c), sum, tolerance))
        );
    }

    // 40 energies with two runs each in 100 channels. Every seventh is all 0, and the others start with a 0.
    private static ResponseMatrix Scattered(Random random)
    {
        ResponseMatrix response = Runs(40, 100, 25, (_, run) => (50 * run) + random.Next(26), random);
        for (int e = 0; e < 40; e++)
        {
            Array.Clear(response.Values[e], 0, e % 7 == 0 ? 50 : 1);
        }

        return response;
    }

    // Two runs of one length for each energy.
    private static ResponseMatrix Runs(int energies, int channels, int length, Func<int, int, int> start, Random random)
    {
        double[] Edges(int count, int from) => [.. Enumerable.Range(from, count).Select(i => (double)i)];
        float[] Row(int e) => Array.ConvertAll(new float[2 * length], _ => random.NextSingle());

        // Rows repeat after 40, which keeps a large matrix small in memory.
        float[][] rows = [.. Enumerable.Range(0, 40).Select(Row)];
        return new()
        {
            EnergyLow = Edges(energies, 1),
            EnergyHigh = Edges(energies, 2),
            ChannelLow = Edges(channels, 1),
            ChannelHigh = Edges(channels, 2),
            FirstRun = [.. Enumerable.Range(0, energies + 1).Select(e => 2 * e)],
            RunChannel = [.. Enumerable.Range(0, 2 * energies).Select(run => start(run / 2, run % 2))],
            RunStart = [.. Enumerable.Range(0, (2 * energies) + 1).Select(run => length * run)],
            Values = [.. Enumerable.Range(0, energies).Select(e => rows[e % rows.Length])],
        };
    }
}
