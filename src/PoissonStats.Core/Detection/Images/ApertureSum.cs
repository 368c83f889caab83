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
