namespace PoissonStats.Numerics;

/// <summary>Inverts monotone functions to the last bit.</summary>
/// <remarks>
/// MathNet's root finders stop at an absolute accuracy, which cannot serve roots from 1e-300 to 1e15.
/// </remarks>
internal static class Bisection
{
    /// <summary>
    /// The least double from low to high where a condition holds that goes on holding above it; high if there is none.
    /// </summary>
    public static double First(double low, double high, Func<double, bool> holds)
    {
        // Halving the number of doubles between the ends, not the distance, takes 64 steps at any scale.
        long from = Rank(low),
            to = Rank(high);
        while (from < to)
        {
            long middle = from + (long)(unchecked((ulong)(to - from)) / 2);
            (from, to) = holds(AtRank(middle)) ? (from, middle) : (middle + 1, to);
        }

        return AtRank(to);
    }

    private static long Rank(double x) => Math.Sign(x) * BitConverter.DoubleToInt64Bits(Math.Abs(x));

    private static double AtRank(long rank) => Math.Sign(rank) * BitConverter.Int64BitsToDouble(Math.Abs(rank));
}
