using PoissonStats.Numerics;
using static PoissonStats.Common.Text;

namespace PoissonStats.Detection.Images;

/// <summary>What a user should know before trusting a source.</summary>
internal static class SourceCaveats
{
    private const int MaxBlocks = 4;

    public static string? Of(SourceField field, SourceEstimate source, PointSourceOptions options, double globalP)
    {
        int dead = field.Image.Counts.Length - field.Image.LivePixels;
        (bool Applies, string Text)[] caveats =
        [
            (dead > 0, Invariant($"Pixels that are NaN or empty were left out: {dead}.")),
            (field.Psf.Warning is not null, $"{field.Psf.Warning}"),
            (
                Math.Round(globalP, 12) > 0.05,
                Invariant(
                    $"The strongest peak is consistent with noise (global p = {globalP:g2}), "
                        + $"so its position and limits describe no source."
                )
            ),
            (
                source.Fit.Coverage < 0.9,
                Invariant(
                    $"Only {100 * source.Fit.Coverage:F0}% of the PSF falls on usable pixels; "
                        + $"Intensity includes the rest."
                )
            ),
            (
                IsUneven(field, source),
                "One source on a flat background does not fit this image, so the p-values and limits may be wrong. "
                    + "Crop it, set unexposed or crowded pixels to NaN, and check the PSF and Background."
            ),
            (
                source.Region.Count > PointSource.MaxRegion,
                $"Region is left empty, as it has more than {PointSource.MaxRegion} pixels."
            ),
            (source.Region.Count == 0, "No position passes Mighell's tests, so Region is empty."),
            (source.Limits is null, "No intensity passes Mighell's test, so there are no limits."),
            (
                options.Method == PointSourceMethod.Mighell,
                "Mighell's limits treat cumulative rings as independent and do not hold their stated confidence; "
                    + "those of the Likelihood method are calibrated."
            ),
        ];
        string text = string.Join(' ', caveats.Where(caveat => caveat.Applies).Select(caveat => caveat.Text));
        return text.Length > 0 ? $"{field.Image.Name}: {text}" : null;
    }

    // C of the fitted model in up to 4 × 4 blocks of about 10 counts or more, at the 0.1% level.
    private static bool IsUneven(SourceField field, SourceEstimate source)
    {
        CountImage image = field.Image;
        int side = (int)Math.Clamp(Math.Sqrt(image.Total / 10), 1, MaxBlocks);
        double[] counts = new double[side * side],
            model = new double[side * side];
        int Block(int pixel) =>
            (pixel / image.Width * side / image.Height * side) + (pixel % image.Width * side / image.Width);
        for (int pixel = 0; pixel < image.Counts.Length; pixel++)
        {
            counts[Block(pixel)] += image.Counts[pixel];
            model[Block(pixel)] += image.Live[pixel] ? source.Fit.Background : 0;
        }

        int x = (int)Math.Round(source.X),
            y = (int)Math.Round(source.Y);
        foreach (PointSpread.Tap tap in field.Psf.Shifted(source.X - x, source.Y - y))
        {
            if (image.IndexOf(x + tap.X, y + tap.Y) is var pixel and >= 0 && image.Live[pixel])
            {
                model[Block(pixel)] += source.Fit.Intensity * tap.Share;
            }
        }

        double[] terms =
        [
            .. counts
                .Zip(model)
                .Where(block => block.Second > 0)
                .Select(block => Deviance.Term(block.First, block.Second)),
        ];
        return Tails.Chi2Upper(terms.Sum(), Math.Max(1, terms.Length - 1)).Value < 0.001;
    }
}
