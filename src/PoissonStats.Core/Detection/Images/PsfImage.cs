using PoissonStats.Formats.Fits;
using static PoissonStats.Common.Text;

namespace PoissonStats.Detection.Images;

/// <summary>A PSF given as pixels. Its origin is its central pixel, and it is scaled to sum to 1.</summary>
internal sealed class PsfImage
{
    private readonly int width;
    private readonly int height;
    private readonly double[] pixels;
    private readonly double sum;

    public PsfImage(string name, FitsImage image)
    {
        (width, height, pixels) = image;
        sum = pixels.Sum();
        if (sum == 0)
        {
            throw new CountDataException(
                "BadPsf",
                $"{name}: the PSF sums to zero, so it predicts no counts. Check the file, or use PsfSigma."
            );
        }

        int bad = Array.FindIndex(pixels, value => value is not (>= 0 and < 1e300));
        if (bad >= 0)
        {
            (int y, int x) = Math.DivRem(bad, width);
            throw new CountDataException(
                "BadPsf",
                $"{name}: the PSF is {pixels[bad]} at X = {x + 1}, Y = {y + 1}. "
                    + $"Its pixels must be finite and not negative."
            );
        }

        int[] lit = [.. Enumerable.Range(0, pixels.Length).Where(i => pixels[i] > 0)];
        ReachX = lit.Max(i => Math.Abs(OffsetX(i))) + 1;
        ReachY = lit.Max(i => Math.Abs(OffsetY(i))) + 1;
        if (Math.Max(ReachX, ReachY) > PointSpread.MaxReach)
        {
            throw new CountDataException(
                "BadPsf",
                $"{name}: the PSF reaches {PointSpread.MaxReach} pixels or more from its centre. Crop it."
            );
        }
    }

    public int ReachX { get; }

    public int ReachY { get; }

    private int OriginX => width / 2;

    private int OriginY => height / 2;

    /// <summary>The share at an offset from the origin, by bilinear interpolation.</summary>
    public double Share(double dx, double dy)
    {
        int x = OriginX + (int)Math.Floor(dx);
        int y = OriginY + (int)Math.Floor(dy);
        double u = dx - Math.Floor(dx);
        double v = dy - Math.Floor(dy);
        double below = ((1 - u) * Pixel(x, y)) + (u * Pixel(x + 1, y));
        double above = ((1 - u) * Pixel(x, y + 1)) + (u * Pixel(x + 1, y + 1));
        return ((1 - v) * below) + (v * above);
    }

    /// <summary>Says where the origin is, unless it is plainly the peak.</summary>
    public string? OriginWarning()
    {
        int peak = Array.IndexOf(pixels, pixels.Max());
        bool hasCentralPixel = width % 2 == 1 && height % 2 == 1;
        if (hasCentralPixel && pixels[(OriginY * width) + OriginX] == pixels[peak])
        {
            return null;
        }

        return Invariant(
            $"X and Y refer to the PSF's central pixel ({OriginX + 1}, {OriginY + 1}); "
                + $"its peak lies ({OffsetX(peak)}, {OffsetY(peak)}) from there."
        );
    }

    private int OffsetX(int index) => (index % width) - OriginX;

    private int OffsetY(int index) => (index / width) - OriginY;

    private double Pixel(int x, int y) =>
        (uint)x < (uint)width && (uint)y < (uint)height ? pixels[(y * width) + x] / sum : 0;
}
