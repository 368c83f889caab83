using PoissonStats.Numerics;

namespace PoissonStats.Detection.Images;

/// <summary>The chance that an image without a source has as strong a peak anywhere.</summary>
/// <remarks>
/// Peaks are ranked by the likelihood ratio of a source of one fixed strength, near the limit of detection. That is a
/// linear filter, so a blank image costs one pass over its counts. With a fitted background the blanks keep the
/// observed total, which makes the test exact at any count rate.
/// </remarks>
internal sealed class ImageTrials
{
    // Stopping at a fixed number of exceedances leaves the p-value exact (Besag and Clifford 1991).
    private const int EnoughHits = 100;

    // The ΔC expected of the source that the filter is matched to.
    private const double MatchedDeltaC = 16;

    private readonly SourceField field;
    private readonly PointSpread.Tap[] kernel;
    private readonly double[] offset;
    private readonly double[] ratio;

    private ImageTrials(SourceField field)
    {
        this.field = field;
        double flat = field.Flat;
        double Expected(double s) => field.Psf.Taps.Sum(tap => Deviance.Term(flat + (s * tap.Share), flat));
        double strength = Bisection.LimitAbove(0, s => Expected(s) < MatchedDeltaC);
        kernel = [.. field.Psf.Taps.Select(tap => tap with { Share = Math.Log(1 + (strength * tap.Share / flat)) })];
        double total = field.Image.Total;
        double Offset(double share) =>
            field.KnownBackground is null ? -total * Math.Log(1 + (strength * share / total)) : -strength * share;
        offset = Array.ConvertAll(field.Coverage, Offset);
        ratio = new double[offset.Length];
    }

    /// <summary>The global p-value of the peak at a position, and the number of blank images behind it.</summary>
    public static (Probability Value, bool IsBound, int Simulations) Of(
        SourceField field,
        double x,
        double y,
        int simulations,
        long seed,
        Action<double> progress
    )
    {
        CountImage image = field.Image;
        double core = field.Psf.RadiusHolding(0.5);
        double Distance(int pixel) => double.Hypot((pixel % image.Width) - x, (pixel / image.Width) - y);
        int[] near = [.. field.Searched.Where(pixel => Distance(pixel) <= core)];
        if (near.Length == 0)
        {
            return (Probability.Of(1), true, 0);
        }

        Probability bound = Bound(field, near.MaxBy(pixel => field.DeltaC[pixel]));
        if (bound.Value < 1.0 / (simulations + 1))
        {
            return (bound, true, 0);
        }

        var trials = new ImageTrials(field);
        double observed = trials.Peak(image.Counts, near);
        double[] means = Array.ConvertAll(image.Live, live => live ? field.Flat : 0);
        double[] blank = new double[means.Length];
        int hits = 0;
        for (int done = 1; done <= simulations; done++)
        {
            var random = new RandomStream(seed, done);
            if (field.KnownBackground is null)
            {
                Sampling.Multinomial(random, image.Total, means, blank);
            }
            else
            {
                Sampling.Poisson(random, means, blank);
            }

            progress(Math.Max((double)done / simulations, (double)hits / EnoughHits));
            if (trials.Peak(blank, field.Searched) >= observed - 1e-7)
            {
                hits++;
            }

            if (hits == EnoughHits)
            {
                return (Probability.Of((double)hits / done), false, done);
            }
        }

        return (Probability.Of((hits + 1.0) / (simulations + 1)), hits == 0, simulations);
    }

    // Any average of likelihood ratios has mean 1 on blank images, so its inverse is a p-value (Markov's inequality).
    // An average over intensities falls short of the best ratio by at most 2√(N + 1) when the total N is fixed (Cover
    // and Ordentlich 1996). With a known background, weights 1/k(k + 1) on sources of k counts lose at most e k(k + 1).
    private static Probability Bound(SourceField field, int pixel)
    {
        SourceFit fit = field.Fit(pixel);
        double k = Math.Max(1, Math.Ceiling(fit.Intensity * fit.Coverage));
        double loss = field.KnownBackground is null ? 2 * Math.Sqrt(field.Image.Total + 1) : Math.E * k * (k + 1);
        return new Probability(Math.Min(0, Math.Log(field.Searched.Length * loss) - (fit.DeltaC / 2)));
    }

    private double Peak(double[] counts, int[] positions)
    {
        CountImage image = field.Image;
        offset.CopyTo(ratio, 0);
        for (int pixel = 0; pixel < counts.Length; pixel++)
        {
            double count = counts[pixel];
            if (count == 0)
            {
                continue;
            }

            field.Cancellation.ThrowIfCancellationRequested();
            (int y, int x) = Math.DivRem(pixel, image.Width);
            foreach (PointSpread.Tap tap in kernel)
            {
                int source = image.IndexOf(x - tap.X, y - tap.Y);
                if (source >= 0)
                {
                    ratio[source] += count * tap.Share;
                }
            }
        }

        double peak = double.NegativeInfinity;
        foreach (int pixel in positions)
        {
            peak = Math.Max(peak, ratio[pixel]);
        }

        return peak;
    }
}
