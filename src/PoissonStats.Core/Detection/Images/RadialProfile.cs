namespace PoissonStats.Detection.Images;

/// <summary>
/// Cumulative sums in circles one pixel apart. A pixel counts if its centre lies inside (Mighell 2000, note 4).
/// </summary>
internal sealed class RadialProfile
{
    private readonly CountImage image;
    private readonly PointSpread.Tap[][] rings;

    public RadialProfile(CountImage image, PointSpread psf)
    {
        this.image = image;
        rings = Rings(psf);
        double[] signalToNoise = new double[rings.Length];
        double share = 0;
        int pixels = 0;
        for (int ring = 0; ring < rings.Length; ring++)
        {
            share += rings[ring].Sum(tap => tap.Share);
            pixels += rings[ring].Length;
            signalToNoise[ring] = share / Math.Sqrt(pixels);
        }

        double peak = signalToNoise.Max();
        SharpestRing = Array.FindLastIndex(signalToNoise, value => value >= 0.98 * peak);
    }

    /// <summary>
    /// The widest circle within 2% of a faint source's peak signal to noise: radius 8 for the paper's cone, as there.
    /// </summary>
    public int SharpestRing { get; }

    public ApertureSum[] At(int pixel)
    {
        (int y, int x) = Math.DivRem(pixel, image.Width);
        var sums = new ApertureSum[rings.Length];
        double counts = 0;
        int pixels = 0;
        double share = 0;
        for (int ring = 0; ring < rings.Length; ring++)
        {
            foreach (PointSpread.Tap tap in rings[ring])
            {
                int i = image.IndexOf(x + tap.X, y + tap.Y);
                if (i >= 0 && image.Live[i])
                {
                    counts += image.Counts[i];
                    pixels++;
                    share += tap.Share;
                }
            }

            sums[ring] = new ApertureSum(counts, pixels, share);
        }

        return sums;
    }

    private static PointSpread.Tap[][] Rings(PointSpread psf)
    {
        int reach = (int)Math.Ceiling(psf.Aperture);
        IEnumerable<int> offsets = Enumerable.Range(-reach, (2 * reach) + 1);
        var square = offsets.SelectMany(dy => offsets.Select(dx => new PointSpread.Tap(dx, dy, psf.ShareAt(dx, dy))));
        var circle = square.Where(tap => tap.Radius <= psf.Aperture);
        var byRadius = circle.GroupBy(tap => Math.Max(1, Math.Ceiling(tap.Radius)));
        return [.. byRadius.OrderBy(ring => ring.Key).Select(ring => ring.ToArray())];
    }
}
