using PoissonStats.Numerics;
using static PoissonStats.Common.Text;

namespace PoissonStats.Detection.Images;

/// <summary>What a user should know before trusting a source.</summary>
internal static class SourceCaveats
{
    private const int MaxBlocks = 4;

    public static string? Of(SourceField field, SourceEstimate source, PointSourceOptions options, double globalP)
    {
        string text = string.Join(' ', Each(field, source, options, globalP));
        return text.Length > 0 ? $"{field.Image.Name}: {text}" : null;
    }

    private static IEnumerable<string> Each(
        SourceField field,
        SourceEstimate source,
        PointSourceOptions options,
        double globalP
    )
    {
        int dead = field.Image.Counts.Length - field.Image.LivePixels;
        if (dead > 0)
        {
            yield return Invariant($"Pixels that are NaN or empty were left out: {dead}.");
        }

        if (field.Psf.Warning is not null)
        {
            yield return field.Psf.Warning;
        }

        if (Math.Round(globalP, 12) > 0.05)
        {
            yield return Invariant(
                $"The strongest peak is consistent with noise (global p = {globalP:g2}), "
                    + $"so its position and limits describe no source."
            );
        }

        if (source.Fit.Coverage < 0.9)
        {
            double percent = 100 * source.Fit.Coverage;
            yield return Invariant(
                $"Only {percent:F0}% of the PSF falls on usable pixels; Intensity includes the rest."
            );
        }

        if (IsUneven(field, source))
        {
            yield return "One source on a flat background does not fit this image, "
                + "so the p-values and limits may be wrong. "
                + "Crop it, set unexposed or crowded pixels to NaN, and check the PSF and Background.";
        }

        if (source.Region.Count > PointSource.MaxRegion)
        {
            yield return $"Region is left empty, as it has more than {PointSource.MaxRegion} pixels.";
        }

        if (source.Region.Count == 0)
        {
            yield return "No position passes Mighell's tests, so Region is empty.";
        }

        if (source.Limits is null)
        {
            yield return "No intensity passes Mighell's test, so there are no limits.";
        }

        if (options.Method == PointSourceMethod.Mighell)
        {
            yield return "Mighell's limits treat cumulative rings as independent and do not hold their stated "
                + "confidence; those of the Likelihood method are calibrated.";
        }
    }

    // C of the fitted model in up to 4 × 4 blocks of about 10 counts or more, at the 0.1% level.
    private static bool IsUneven(SourceField field, SourceEstimate source)
    {
        CountImage image = field.Image;
        int side = (int)Math.Clamp(Math.Sqrt(image.Total / 10), 1, MaxBlocks);
        double[] counts = new double[side * side];
        double[] model = new double[side * side];
        int Block(int pixel)
        {
            (int row, int column) = Math.DivRem(pixel, image.Width);
            return (row * side / image.Height * side) + (column * side / image.Width);
        }

        for (int pixel = 0; pixel < image.Counts.Length; pixel++)
        {
            counts[Block(pixel)] += image.Counts[pixel];
            model[Block(pixel)] += image.Live[pixel] ? source.Fit.Background : 0;
        }

        int x = (int)Math.Round(source.X);
        int y = (int)Math.Round(source.Y);
        foreach (PointSpread.Tap tap in field.Psf.Shifted(source.X - x, source.Y - y))
        {
            int pixel = image.IndexOf(x + tap.X, y + tap.Y);
            if (pixel >= 0 && image.Live[pixel])
            {
                model[Block(pixel)] += source.Fit.Intensity * tap.Share;
            }
        }

        IEnumerable<int> exposed = Enumerable.Range(0, model.Length).Where(block => model[block] > 0);
        double[] terms = [.. exposed.Select(block => Deviance.Term(counts[block], model[block]))];
        return Tails.Chi2Upper(terms.Sum(), Math.Max(1, terms.Length - 1)).Value < 0.001;
    }
}
