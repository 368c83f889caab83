using PoissonStats.Common;
using PoissonStats.Data;
using PoissonStats.Formats.Fits;

namespace PoissonStats.Detection.Images;

/// <summary>Whole counts on a grid. Pixel (x, y), counted from 0, has the index y × Width + x.</summary>
internal sealed class CountImage
{
    private const double MaxTotal = 1e12;

    /// <summary>Checks the pixels. Those that are NaN are dead: they hold no counts and take no part.</summary>
    public CountImage(string name, FitsImage image)
    {
        Name = name;
        Width = image.Width;
        Height = image.Height;
        Live = Array.ConvertAll(image.Pixels, value => !double.IsNaN(value));
        Counts = Array.ConvertAll(image.Pixels, value => double.IsNaN(value) ? 0 : value);
        int bad = Array.FindIndex(Counts, value => !DataChecks.IsCount(value));
        if (bad >= 0)
        {
            ImagePixel at = PositionOf(bad);
            throw new CountDataException(
                "NotCounts",
                $"{name}: the pixel at X = {at.X}, Y = {at.Y} is {Counts[bad]}, which is not a count. "
                    + $"Give the raw image, not one that was scaled, smoothed or background-subtracted."
            );
        }

        LivePixels = Live.Count(live => live);
        Total = Counts.Sum();
        if (Total == 0 || LivePixels < 2)
        {
            string counts = Plural.Of(Total, "count");
            string pixels = Plural.Of(LivePixels, "usable pixel");
            throw new CountDataException(
                "EmptyImage",
                $"{name}: with {counts} in {pixels} there is nothing to search."
            );
        }

        if (Total > MaxTotal)
        {
            throw new CountDataException(
                "TooManyCounts",
                $"{name}: the image holds {Total:g3} counts, above the limit of {MaxTotal:g1}."
            );
        }
    }

    public string Name { get; }

    public int Width { get; }

    public int Height { get; }

    public double[] Counts { get; }

    public bool[] Live { get; }

    public int LivePixels { get; }

    public double Total { get; }

    /// <summary>A pixel as users count it, from 1.</summary>
    public ImagePixel PositionOf(int index) => new((index % Width) + 1, (index / Width) + 1);

    /// <summary>The index of a pixel, or −1 beyond the edge.</summary>
    public int IndexOf(int x, int y) => (uint)x < (uint)Width && (uint)y < (uint)Height ? (y * Width) + x : -1;
}
