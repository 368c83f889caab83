using MathNet.Numerics;
using PoissonStats.Common;
using PoissonStats.Formats.Fits;
using PoissonStats.Formats.Images;
using static PoissonStats.Common.Text;

namespace PoissonStats;

/// <summary>A point-spread function: the share of a source's counts that falls in each pixel around it.</summary>
public sealed class PointSpread
{
    private const int MaxReach = 500;

    private readonly Func<double, double, double> share;
    private readonly int reachX;
    private readonly int reachY;

    private PointSpread(
        Func<double, double, double> share,
        int reachX,
        int reachY,
        double? aperture = null,
        string? warning = null
    )
    {
        (this.share, this.reachX, this.reachY, Warning) = (share, reachX, reachY, warning);
        Taps = Shifted(0, 0);
        Aperture = aperture ?? Math.Ceiling(RadiusHolding(0.95));
    }

    /// <summary>The shares for a source at the centre of a pixel.</summary>
    internal Tap[] Taps { get; }

    /// <summary>The radius of the largest aperture in Mighell's procedure.</summary>
    internal double Aperture { get; }

    internal string? Warning { get; }

    /// <summary>The cone (3/π)(1 − r) of Cash (1979), which ends at a radius in pixels.</summary>
    public static PointSpread Cone(double radius)
    {
        Arguments.Require(radius is >= 0.5 and <= MaxReach, $"ConeRadius is {radius}. Give 0.5 to {MaxReach} pixels.");

        // Mighell (2000) averages 2 × 2 points of a pixel at radius 10; narrower cones get as many across their width.
        int points = Math.Max(2, (int)Math.Ceiling(20 / radius));
        double Share(double dx, double dy)
        {
            double sum = 0;
            for (int i = 0; i < points; i++)
            {
                for (int j = 0; j < points; j++)
                {
                    double x = dx - 0.5 + ((i + 0.5) / points),
                        y = dy - 0.5 + ((j + 0.5) / points);
                    sum += Math.Max(0, 1 - (Math.Sqrt((x * x) + (y * y)) / radius));
                }
            }

            return 3 * sum / (Math.PI * radius * radius * points * points);
        }

        int reach = (int)Math.Ceiling(radius);
        return new PointSpread(Share, reach, reach, radius);
    }

    /// <summary>A round Gaussian with a standard deviation in pixels, integrated over each pixel.</summary>
    public static PointSpread Gaussian(double sigma)
    {
        Arguments.Require(
            sigma is >= 0.1 and <= MaxReach / 5,
            $"PsfSigma is {sigma}. Give 0.1 to {MaxReach / 5} pixels."
        );
        double scale = Constants.Sqrt2 * sigma;
        double Strip(double d) =>
            0.5
            * (SpecialFunctions.Erfc((Math.Abs(d) - 0.5) / scale) - SpecialFunctions.Erfc((Math.Abs(d) + 0.5) / scale));
        int reach = (int)Math.Ceiling(5 * sigma);
        return new PointSpread((dx, dy) => Strip(dx) * Strip(dy), reach, reach);
    }

    /// <summary>
    /// A FITS image or CSV grid with the image's pixel size. Its origin is its central pixel, and it is scaled to sum
    /// to 1.
    /// </summary>
    /// <exception cref="CountDataException">
    /// The file cannot be read, a pixel is negative or not finite, or all are 0.
    /// </exception>
    public static PointSpread Read(string path) => FromImage(path, ImageFile.Read(path));

    internal static PointSpread FromImage(string name, FitsImage image)
    {
        (int width, int height, double[] pixels) = image;
        double sum = pixels.Sum();
        if (sum == 0)
        {
            throw new CountDataException(
                "BadPsf",
                $"{name}: the PSF sums to zero, so it predicts no counts. Check the file, or use PsfSigma."
            );
        }

        if (Array.FindIndex(pixels, value => !(value is >= 0 and < 1e300)) is var bad and >= 0)
        {
            throw new CountDataException(
                "BadPsf",
                $"{name}: the PSF is {pixels[bad]} at X = {(bad % width) + 1}, Y = {(bad / width) + 1}. "
                    + $"Its pixels must be finite and not negative."
            );
        }

        int originX = width / 2,
            originY = height / 2,
            peak = Array.IndexOf(pixels, pixels.Max());
        int[] lit = [.. Enumerable.Range(0, pixels.Length).Where(i => pixels[i] > 0)];
        int reachX = lit.Max(i => Math.Abs((i % width) - originX)) + 1,
            reachY = lit.Max(i => Math.Abs((i / width) - originY)) + 1;
        if (Math.Max(reachX, reachY) > MaxReach)
        {
            throw new CountDataException(
                "BadPsf",
                $"{name}: the PSF reaches {MaxReach} pixels or more from its centre. Crop it."
            );
        }

        double Pixel(int x, int y) =>
            (uint)x < (uint)width && (uint)y < (uint)height ? pixels[(y * width) + x] / sum : 0;
        double Bilinear(double dx, double dy)
        {
            int x = originX + (int)Math.Floor(dx),
                y = originY + (int)Math.Floor(dy);
            double u = dx - Math.Floor(dx),
                v = dy - Math.Floor(dy);
            return ((1 - v) * (((1 - u) * Pixel(x, y)) + (u * Pixel(x + 1, y))))
                + (v * (((1 - u) * Pixel(x, y + 1)) + (u * Pixel(x + 1, y + 1))));
        }

        int offX = (peak % width) - originX,
            offY = (peak / width) - originY;
        bool ambiguous = width % 2 == 0 || height % 2 == 0 || pixels[peak] > pixels[(originY * width) + originX];
        return new PointSpread(
            Bilinear,
            reachX,
            reachY,
            warning: ambiguous
                ? Invariant(
                    $"X and Y refer to the PSF's central pixel ({originX + 1}, {originY + 1}); its peak lies ({offX}, "
                        + $"{offY}) from there."
                )
                : null
        );
    }

    /// <summary>The shares for a source up to half a pixel from a pixel's centre.</summary>
    internal Tap[] Shifted(double x, double y)
    {
        var taps = new List<Tap>();
        for (int dy = -reachY; dy <= reachY; dy++)
        {
            for (int dx = -reachX; dx <= reachX; dx++)
            {
                if (share(dx - x, dy - y) is var value and > 0)
                {
                    taps.Add(new Tap(dx, dy, value));
                }
            }
        }

        return [.. taps];
    }

    internal double ShareAt(int dx, int dy) => share(dx, dy);

    /// <summary>The radius, at least 1, that holds a part of the counts.</summary>
    internal double RadiusHolding(double part)
    {
        double sum = 0;
        return Math.Max(1, Taps.OrderBy(tap => tap.Radius).First(tap => (sum += tap.Share) >= part).Radius);
    }

    /// <summary>The share of the pixel at an offset from the source.</summary>
    internal readonly record struct Tap(int X, int Y, double Share)
    {
        public double Radius => Math.Sqrt((X * X) + (Y * Y));
    }
}
