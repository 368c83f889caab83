using PoissonStats.Numerics;

namespace PoissonStats.Likelihoods;

/// <summary>C of source and background together, with each bin's background mean profiled out.</summary>
internal static class WStatistic
{
    /// <summary>B = (h + √(h² + 4α(1+α)bμ)) / (2α(1+α)) with h = α(y + b) − (1 + α)μ.</summary>
    public static double BackgroundMean(double y, double b, double scale, double mean)
    {
        double h = (scale * (y + b)) - ((1 + scale) * mean);
        double root = Math.Sqrt((h * h) + (4 * scale * (1 + scale) * b * mean));

        // The second form is the same root, without the cancellation at h < 0.
        return h > 0 ? (h + root) / (2 * scale * (1 + scale))
            : root - h > 0 ? 2 * b * mean / (root - h)
            : b;
    }

    /// <summary>W = C(y, μ + αB) + C(b, B) of one bin.</summary>
    public static double Term(double y, double b, double scale, double mean)
    {
        double background = BackgroundMean(y, b, scale, mean);
        return Deviance.Term(y, mean + (scale * background)) + Deviance.Term(b, background);
    }
}
