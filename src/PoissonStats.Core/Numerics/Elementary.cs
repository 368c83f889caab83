using System.Numerics;
using System.Runtime.CompilerServices;

namespace PoissonStats.Numerics;

internal static class Elementary
{
    // Adding it rounds a small number to a whole one, and leaves that in the lowest bits.
    private const double Rounder = 3L << 51;

    /// <summary>
    /// eˣ − 1 to full precision, by Kahan's correction. MathNet's is off by 5e-8 near 0.05, and .NET's cancels.
    /// </summary>
    public static double Expm1(double x)
    {
        double power = Math.Exp(x);
        if (Math.Abs(x) > 0.5)
        {
            return power - 1;
        }

        return power == 1 ? x : (power - 1) * x / Math.Log(power);
    }

    /// <summary>eˣ in each lane, to 3e-16. .NET 8 has no exponential of a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Exp(Vector<double> x)
    {
        if (!Vector.LessThanAll(Vector.Abs(x), new Vector<double>(700)))
        {
            return EachLane(x, Math.Exp);
        }

        // eˣ = 2ⁿeʳ with |r| ≤ ½ ln 2. The first part of ln 2 has few digits, so that its product with n is exact.
        Vector<double> rounded = (x * 1.4426950408889634) + new Vector<double>(Rounder);
        Vector<double> n = rounded - new Vector<double>(Rounder);
        Vector<double> r = x - (n * 0.693145751953125) - (n * 1.4286068203094173e-6);
        Vector<double> r2 = r * r;
        Vector<double> r4 = r2 * r2;

        // The Taylor series from r²/2! on, in groups of four terms that do not wait for each other.
        Vector<double> from2 = Line(1.0 / 2, 1.0 / 6, r) + (r2 * Line(1.0 / 24, 1.0 / 120, r));
        Vector<double> from6 = Line(1.0 / 720, 1.0 / 5040, r) + (r2 * Line(1.0 / 40320, 1.0 / 362880, r));
        Vector<double> from10 =
            Line(1.0 / 3628800, 1.0 / 39916800, r) + (r2 * Line(1.0 / 479001600, 1.0 / 6227020800, r));
        Vector<double> series = from2 + (r4 * (from6 + (r4 * from10)));
        Vector<double> power = Vector<double>.One + (r + (r2 * series));
        Vector<long> exponent = Vector.ShiftLeft(Vector.AsVectorInt64(rounded), 52);
        return Vector.AsVectorDouble(Vector.AsVectorInt64(power) + exponent);
    }

    /// <summary>a + b x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Line(double a, double b, Vector<double> x) => new Vector<double>(a) + (x * b);

    public static Vector<double> EachLane(Vector<double> x, Func<double, double> function)
    {
        Span<double> lanes = stackalloc double[Vector<double>.Count];
        for (int lane = 0; lane < lanes.Length; lane++)
        {
            lanes[lane] = function(x[lane]);
        }

        return new(lanes);
    }
}
