namespace PoissonStats.Tests;

public class PointSourceTests
{
    private static readonly PointSourceOptions Quick = new() { Simulations = 19 };

    [Fact]
    public void AperturesGiveMighellsNumbers()
    {
        // Mighell (2000), section 4: 40 photons at (33, 26) on 0.06 per pixel.
        var image = new CountImage("flat", new FitsImage(60, 50, [.. Enumerable.Repeat(1.0, 3000)]));
        var profile = new RadialProfile(image, PointSpread.Cone(10));
        ApertureSum[] sums = profile.At(image.IndexOf(32, 25));
        Assert.Equal((10, 317, 197), (sums.Length, sums[9].Pixels, sums[profile.SharpestRing].Pixels));
        Assert.Equal(58.9802, sums[9].Predicted(40, 0.06), 4);
        Assert.Equal(47.2664, sums[7].Predicted(40, 0.06), 4);
        Assert.Equal(0.814517, 1 - Tails.Chi2Upper(13.7338, sums.Length).Value, 5);
    }

    // The paper's limits, from Gehrels (1986).
    [Theory]
    [InlineData(18, 0.001, 7.662, 35.35)]
    [InlineData(48, 0.05, 37.20, 61.05)]
    [InlineData(34, 0.05, 25.01, 45.27)]
    [InlineData(39, 0.05, 29.33, 50.94)]
    public void AperturesAllowMeansWithinMighellsLimits(double counts, double tail, double lower, double upper)
    {
        var sum = new ApertureSum(counts, 1, 1);
        Assert.Equal(
            [false, true, true, false],
            new[] { lower - 0.01, lower + 0.01, upper - 0.01, upper + 0.01 }.Select(mean => sum.Allows(mean, tail))
        );
    }

    [Theory]
    [InlineData(12.3, 9.6, false)]
    [InlineData(1.2, 19.9, false)]
    [InlineData(12.3, 9.6, true)]
    public void ANoiselessSourceIsRecoveredEvenInACornerOrUnderDeadPixels(double x, double y, bool deadColumn)
    {
        double[,] counts = Scene(x, y, 1e6, 1000);
        for (int row = 0; deadColumn && row < 20; row++)
        {
            counts[row, 11] = double.NaN;
        }

        PointSource source = PointSourceSearch.Find(counts, PointSpread.Gaussian(2), Quick);
        Assert.InRange(double.Hypot(source.X - x, source.Y - y), 0, 0.005);
        Near.Relative(1e6, source.Intensity, 0.002);
        Near.Relative(1000, source.Background, 0.002);
        Assert.Equal([new ImagePixel((int)Math.Round(x), (int)Math.Round(y))], source.Region);
        Assert.Equal(deadColumn || x < 2, source.Warning is not null);
        Assert.True(source.GlobalIsUpperBound && source.GlobalSigma > 100 && source.GlobalSigma < source.Sigma);
    }

    [Fact]
    public void MighellsBackgroundSurvivesABrightSource()
    {
        PointSource source = PointSourceSearch.Find(
            Scene(12, 10, 5000, 100),
            PointSpread.Gaussian(1),
            Quick with
            {
                Method = PointSourceMethod.Mighell,
            }
        );
        Assert.Equal((12, 10), (source.X, source.Y));
        Near.Relative(100, source.Background, 0.001);
        Near.Relative(5000, source.Intensity, 0.01);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(2.0)]
    public void OneBrightPixelHasTheClosedFormFit(double? known)
    {
        // With a PSF of one pixel, s = 12 − 2 and the other eight pixels measure b = 2 ± √16 / 8.
        PointSpread point = PointSpread.FromImage("point", new FitsImage(1, 1, [1]));
        PointSource source = PointSourceSearch.Find(
            new double[,]
            {
                { 2, 2, 2 },
                { 2, 12, 2 },
                { 2, 2, 2 },
            },
            point,
            Quick with
            {
                Background = known,
            }
        );
        double flat = known ?? (28.0 / 9);
        Near.Relative(10, source.Intensity, 1e-5);
        Near.Relative(
            2 * ((12 * Math.Log(12 / flat)) + (16 * Math.Log(2 / flat)) - 28 + (9 * flat)),
            source.DeltaC,
            1e-9
        );
        Near.Relative(known is null ? 0.5 : 0, source.BackgroundError ?? 0, 1e-5);
    }

    [Fact]
    public void TheGlobalPValueOfIndependentPixelsIsTheExactOne()
    {
        // P(Y ≥ 5 | 1) = 0.00365985 in each of 25 pixels.
        double[,] counts = Scene(0, 0, 0, 1, 5, 5);
        counts[2, 2] = 5;
        PointSpread point = PointSpread.FromImage("point", new FitsImage(1, 1, [1]));
        double[] values =
        [
            .. Enumerable
                .Range(1, 40)
                .Select(seed =>
                    PointSourceSearch.Find(counts, point, new() { Background = 1, Seed = seed }).GlobalPValue
                ),
        ];
        Near.Relative(1 - Math.Pow(1 - 0.00365985, 25), values.Average(), 0.05);
    }

    [Fact]
    public void CancellationStopsTheSearch() =>
        Assert.Throws<OperationCanceledException>(() =>
            PointSourceSearch.Find(
                Scene(5, 5, 100, 1),
                PointSpread.Cone(3),
                new() { Cancellation = new CancellationToken(true) }
            )
        );

    [SharedFact]
    public void TheChandraSourceIsWhereScipyFindsIt()
    {
        PointSpread psf = PointSpread.Read(Shared.Data("images/acisf07999_000N001_r0035b_psf3.fits"));
        PointSource source = PointSourceSearch.Find(
            Shared.Data("images/acisf07999_000N001_r0035_regevt3_srcimg.fits"),
            psf,
            Quick
        );

        // scipy's minimize_scalar over whole-pixel shifts of the PSF peaks at (83, 193).
        Assert.Contains(new ImagePixel(83, 193), source.Region);
        Assert.InRange(double.Hypot(source.X - 83, source.Y - 193), 0, 0.7);
        var fit = new SourceFit(source.Image, psf.Taps, source.Image.IndexOf(82, 192), null);
        Near.Relative(34.0067774, fit.DeltaC, 1e-7);
        Near.Relative(21.414484, fit.Intensity, 1e-5);
        Assert.Contains("(-3, 0)", source.Warning);
    }

    // Rounded means of a Gaussian source, from MathNet's normal distribution. Its width is 2 if it is very bright, else
    // 1.
    private static double[,] Scene(
        double x,
        double y,
        double intensity,
        double background,
        int width = 24,
        int height = 20
    )
    {
        var normal = new MathNet.Numerics.Distributions.Normal(0, intensity > 1e5 ? 2 : 1);
        double Strip(double d) => normal.CumulativeDistribution(d + 0.5) - normal.CumulativeDistribution(d - 0.5);
        double[,] counts = new double[height, width];
        for (int i = 0; i < counts.Length; i++)
        {
            counts[i / width, i % width] = Math.Round(
                background + (intensity * Strip((i % width) + 1 - x) * Strip((i / width) + 1 - y))
            );
        }

        return counts;
    }
}
