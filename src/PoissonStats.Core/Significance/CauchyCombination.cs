using PoissonStats.Numerics;

namespace PoissonStats.Significance;

/// <summary>
/// One p-value from several that may depend on each other in any way (Liu and Xie 2020):
/// p = atan2(1, Σw cot(πp)) / π, with weights that sum to 1.
/// </summary>
internal static class CauchyCombination
{
    // Below this logarithm cot(πp) is 1/(πp), and the result is the weighted harmonic mean.
    private const double Tiny = -30;

    /// <param name="parts">The p-values, with weights of any sum.</param>
    /// <param name="largest">Larger p-values count as this, since one near 1 would outvote any evidence.</param>
    public static Probability Of(IReadOnlyList<(Probability PValue, double Weight)> parts, double largest)
    {
        double total = parts.Sum(part => part.Weight);
        double least = parts.Min(part => part.PValue.Log);
        if (parts.Count == 1 || !double.IsFinite(least))
        {
            return new(least);
        }

        if (least < Tiny)
        {
            return new(least - Math.Log(parts.Sum(part => part.Weight * Math.Exp(least - part.PValue.Log)) / total));
        }

        double sum = parts.Sum(part => part.Weight / Math.Tan(Math.PI * Math.Min(part.PValue.Value, largest)));
        return Probability.Of(Math.Atan2(1, sum / total) / Math.PI);
    }

    /// <summary>
    /// Such means of p-values are right far out, but too small in the middle. This raises one by the given share near
    /// 0.1, and by less and less on both sides.
    /// </summary>
    public static Probability Raised(Probability p, double share)
    {
        const double Middle = 0.1;
        double value = p.Value;
        double bump = 4 * value * Middle / Math.Pow(value + Middle, 2) * (1 - value);
        return new(p.Log + Math.Log(1 + (share * bump)));
    }
}
