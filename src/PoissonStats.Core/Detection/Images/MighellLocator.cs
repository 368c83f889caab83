using PoissonStats.Goodness.Chi2;
using PoissonStats.Numerics;

namespace PoissonStats.Detection.Images;

/// <summary>The procedure of Mighell (2000, section 4), with exact Poisson limits.</summary>
internal sealed class MighellLocator
{
    private const double BackgroundTail = 0.001;
    private const int BackgroundPasses = 2;
    private const int MostExtraPasses = 10;

    private readonly SourceField field;
    private readonly RadialProfile profile;
    private readonly double tail;
    private readonly ApertureSum[] outer;
    private readonly ApertureSum[] inner;

    public MighellLocator(SourceField field, double confidence)
    {
        field.RequireWork(Math.PI * field.Psf.Aperture * field.Psf.Aperture);
        this.field = field;
        profile = new RadialProfile(field.Image, field.Psf);
        tail = 1 - confidence;
        outer = new ApertureSum[field.DeltaC.Length];
        inner = new ApertureSum[outer.Length];
        for (int pixel = 0; pixel < outer.Length; pixel++)
        {
            ApertureSum[] sums = Profile(pixel);
            outer[pixel] = sums[^1];
            inner[pixel] = sums[profile.SharpestRing];
        }
    }

    public SourceEstimate Locate()
    {
        (double background, double? error) = field.KnownBackground is double known ? (known, null) : Background();
        int excess = field.Searched.Count(pixel => IsLit(pixel, background));

        // The paper goes on with the true intensity. Here it is the net counts of the most significant aperture.
        double Significance(int pixel) =>
            (inner[pixel].Counts - (background * inner[pixel].Pixels)) / Math.Sqrt(inner[pixel].Pixels + 1);
        double Net(int pixel) =>
            Math.Max(0, outer[pixel].Counts - (background * outer[pixel].Pixels))
            / Math.Max(outer[pixel].Share, SourceFit.MinCoverage / 2);
        int peak = field.Searched.MaxBy(Significance);
        double rough = Net(peak);

        bool IsAllowed(int pixel) =>
            outer[pixel].Allows(outer[pixel].Predicted(rough, background), tail)
            && inner[pixel].Allows(inner[pixel].Predicted(rough, background), tail)
            && Fits(Profile(pixel), rough, background);
        int[] region = [.. field.Searched.Where(IsAllowed)];
        int best = region.Length > 0 ? region.MaxBy(Significance) : peak;
        (double intensity, (double, double)? limits) = Intensity(Profile(best), Net(best), background);
        (int y, int x) = Math.DivRem(best, field.Image.Width);
        return new SourceEstimate(x, y, field.Fit(best), intensity, limits, background, error, region, excess);
    }

    // The modified χ²γ of the cumulative profile, which the paper refers to χ² with one degree of freedom for each
    // ring.
    private static double Statistic(ApertureSum[] sums, double intensity, double background)
    {
        double Mean(ApertureSum sum) => Math.Max(1e-6, sum.Predicted(intensity, background));
        return sums.Sum(sum => Chi2Terms.Of(Chi2Method.ModifiedGamma, sum.Counts, Mean(sum)));
    }

    private bool Fits(ApertureSum[] sums, double intensity, double background)
    {
        double statistic = Statistic(sums, intensity, background);
        return statistic <= 0 || Tails.Chi2Upper(statistic, sums.Length).Value >= tail;
    }

    private bool IsLit(int pixel, double background) =>
        outer[pixel].Exceeds(background * outer[pixel].Pixels, BackgroundTail);

    private ApertureSum[] Profile(int pixel)
    {
        field.Cancellation.ThrowIfCancellationRequested();
        return profile.At(pixel);
    }

    // The mean of the pixels whose aperture allows the previous estimate.
    private (double Level, double? Error) Background()
    {
        CountImage image = field.Image;
        int[] live = [.. Enumerable.Range(0, outer.Length).Where(pixel => image.Live[pixel])];
        double counts = image.Total;
        int pixels = live.Length;
        int passes = 0;
        int extraPasses = 0;
        while (passes < BackgroundPasses)
        {
            double level = counts / pixels;
            int[] kept = [.. live.Where(pixel => outer[pixel].Allows(level * outer[pixel].Pixels, BackgroundTail))];

            // A bright source lifts the mean until empty sky looks too faint. Then only the excess is cut, in an extra
            // pass.
            int[] unlit = [.. live.Where(pixel => !IsLit(pixel, level))];
            if (kept.Length < 0.9 * unlit.Length && extraPasses < MostExtraPasses)
            {
                kept = unlit;
                extraPasses++;
            }
            else
            {
                passes++;
            }

            if (kept.Length > 0)
            {
                counts = kept.Sum(pixel => image.Counts[pixel]);
                pixels = kept.Length;
            }
        }

        return (counts / pixels, Math.Sqrt(counts + 1) / pixels);
    }

    // The intensity with the least statistic within 5σ of the net counts, and the range around it that the test
    // accepts.
    private (double Best, (double, double)? Limits) Intensity(ApertureSum[] sums, double net, double background)
    {
        double sigma = Math.Sqrt(sums[^1].Counts + 1) / Math.Max(sums[^1].Share, SourceFit.MinCoverage / 2);
        IEnumerable<double> grid = Enumerable.Range(-100, 201).Select(step => net + (step * sigma / 20));
        double best = grid.Where(s => s >= 0).MinBy(s => Statistic(sums, s, background));
        bool Allowed(double intensity) => Fits(sums, intensity, background);
        if (!Allowed(best) || sums[^1].Share <= 0)
        {
            return (net, null);
        }

        double lower = Bisection.Limit(best, 0, Allowed);
        double upper = Bisection.LimitAbove(best, Allowed);
        return (best, (lower, upper));
    }
}
