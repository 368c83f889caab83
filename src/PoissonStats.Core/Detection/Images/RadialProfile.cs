using PoissonStats.Numerics;

namespace PoissonStats.Detection.Images;

/// <summary>What lies within a radius of a position: counts, live pixels, and the share of the PSF.</summary>
internal readonly record struct ApertureSum(double Counts, int Pixels, double Share)
{
    public double Predicted(double intensity, double background) => (intensity * Share) + (background * Pixels);

    /// <summary>
    /// Whether a mean lies below the exact one-sided lower limit of the counts that leaves out a tail.
    /// </summary>
    public bool Exceeds(double mean, double tail) =>
        Counts > mean && (mean <= 0 || Tails.GammaLower(Counts, mean).Value < tail);

    /// <summary>Whether a mean lies between both one-sided limits.</summary>
    public bool Allows(double mean, double tail) =>
        !Exceeds(mean, tail) && (Counts >= mean || Tails.GammaUpper(Counts + 1, mean).Value >= tail);
}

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
        int reach = (int)Math.Ceiling(psf.Aperture);
        IEnumerable<int> offsets = Enumerable.Range(-reach, (2 * reach) + 1);
        rings =
        [
            .. offsets
                .SelectMany(dy => offsets.Select(dx => new PointSpread.Tap(dx, dy, psf.ShareAt(dx, dy))))
                .Where(tap => tap.Radius <= psf.Aperture)
                .GroupBy(tap => Math.Max(1, Math.Ceiling(tap.Radius)))
                .OrderBy(ring => ring.Key)
                .Select(ring => ring.ToArray()),
        ];
        (double share, int pixels) = (0, 0);
        double[] signalToNoise =
        [
            .. rings.Select(ring => (share += ring.Sum(tap => tap.Share)) / Math.Sqrt(pixels += ring.Length)),
        ];
        SharpestRing = Array.FindLastIndex(signalToNoise, value => value >= 0.98 * signalToNoise.Max());
    }

    /// <summary>
    /// The widest circle within 2% of a faint source's peak signal to noise: radius 8 for the paper's cone, as there.
    /// </summary>
    public int SharpestRing { get; }

    public ApertureSum[] At(int pixel)
    {
        (int y, int x) = Math.DivRem(pixel, image.Width);
        var sums = new ApertureSum[rings.Length];
        (double counts, int pixels, double share) = (0, 0, 0);
        for (int ring = 0; ring < rings.Length; ring++)
        {
            foreach (PointSpread.Tap tap in rings[ring])
            {
                if (image.IndexOf(x + tap.X, y + tap.Y) is var i and >= 0 && image.Live[i])
                {
                    (counts, pixels, share) = (counts + image.Counts[i], pixels + 1, share + tap.Share);
                }
            }

            sums[ring] = new ApertureSum(counts, pixels, share);
        }

        return sums;
    }
}
