namespace PoissonStats.Numerics;

/// <summary>Finds where a monotone condition stops holding.</summary>
/// <remarks>
/// MathNet's root finders stop at an absolute accuracy, which cannot serve roots from 1e-300 to 1e15.
/// </remarks>
internal static class Bisection
{
    // Enough to go from the largest double to the smallest. A root of the size of its bracket takes 53.
    private const int HalvingsToLastBit = 2100;

    // The end of a confidence interval needs no more than 1e-9 of its bracket, and each trial may be a fit.
    private const int HalvingsOfLimit = 30;

    /// <summary>
    /// The least double from low to high where a condition holds that goes on holding above it; high if there is none.
    /// </summary>
    public static double First(double low, double high, Func<double, bool> holds) =>
        Last(high, low, holds, HalvingsToLastBit);

    /// <summary>
    /// The last value, going from inside to outside, that is still allowed; to 1e-9 of their distance.
    /// </summary>
    public static double Limit(double inside, double outside, Func<double, bool> allowed) =>
        Last(inside, outside, allowed, HalvingsOfLimit);

    /// <summary>
    /// The largest allowed number of counts, which is bracketed in steps from their Poisson error up.
    /// </summary>
    public static double LimitAbove(double inside, Func<double, bool> allowed)
    {
        double step = 1 + Math.Sqrt(inside);
        while (allowed(inside + step))
        {
            step *= 2;
        }

        return Limit(inside, inside + step, allowed);
    }

    private static double Last(double inside, double outside, Func<double, bool> holds, int halvings)
    {
        if (holds(outside))
        {
            return outside;
        }

        for (int step = 0; step < halvings; step++)
        {
            double middle = (inside + outside) / 2;
            if (middle == inside || middle == outside)
            {
                break;
            }

            if (holds(middle))
            {
                inside = middle;
            }
            else
            {
                outside = middle;
            }
        }

        return inside;
    }
}
