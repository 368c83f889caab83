using MathNet.Numerics;
using PoissonStats.Common;
using PoissonStats.Detection.Images;
using PoissonStats.Formats.Fits;
using PoissonStats.Formats.Images;

namespace PoissonStats;

/// <summary>A point-spread function: the share of a source's counts that falls in each pixel around it.</summary>
public sealed class PointSpread
{
    internal const int MaxReach = 500;
    private const int MaxSigma = MaxReach / 5;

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
        this.share = share;
        this.reachX = reachX;
        this.reachY = reachY;
        Warning = warning;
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
                    double x = dx - 0.5 + ((i + 0.5) / points);
                    double y = dy - 0.5 + ((j + 0.5) / points);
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
        Arguments.Require(sigma is >= 0.1 and <= MaxSigma, $"PsfSigma is {sigma}. Give 0.1 to {MaxSigma} pixels.");
        double scale = Constants.Sqrt2 * sigma;
        double Strip(double d)
        {
            double near = (Math.Abs(d) - 0.5) / scale;
            double far = (Math.Abs(d) + 0.5) / scale;
            return 0.5 * (SpecialFunctions.Erfc(near) - SpecialFunctions.Erfc(far));
        }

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
        var psf = new PsfImage(name, image);
        return new PointSpread(psf.Share, psf.ReachX, psf.ReachY, warning: psf.OriginWarning());
    }

    /// <summary>The shares for a source up to half a pixel from a pixel's centre.</summary>
    internal Tap[] Shifted(double x, double y)
    {
        var taps = new List<Tap>();
        for (int dy = -reachY; dy <= reachY; dy++)
        {
            for (int dx = -reachX; dx <= reachX; dx++)
            {
                double value = share(dx - x, dy - y);
                if (value > 0)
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
        double radius = 0;
        foreach (Tap tap in Taps.OrderBy(tap => tap.Radius))
        {
            sum += tap.Share;
            radius = tap.Radius;
            if (sum >= part)
            {
                break;
            }
        }

        return Math.Max(1, radius);
    }

    /// <summary>The share of the pixel at an offset from the source.</summary>
    internal readonly record struct Tap(int X, int Y, double Share)
    {
        public double Radius => Math.Sqrt((X * X) + (Y * Y));
    }
}
