using MathNet.Numerics;

namespace PoissonStats.Numerics;

/// <summary>Sums and integrals of numbers that are held as their natural logarithms.</summary>
internal static class LogArithmetic
{
    // A term this far below the largest, in ln, cannot change a double.
    private const double Negligible = 45;
    private const int GaussPoints = 16;
    private const int Halvings = 32;

    /// <summary>ln(eᵃ + eᵇ).</summary>
    public static double Add(double a, double b) =>
        double.IsNegativeInfinity(a) ? b : Math.Max(a, b) + SpecialFunctions.Log1p(Math.Exp(-Math.Abs(a - b)));

    /// <summary>
    /// ln ∫ exp(h(u)) du from 0 to infinity, for an h with one peak that lies near or below <paramref name="scale"/>.
    /// </summary>
    public static double Integral(Func<double, double> h, double scale)
    {
        double top = Peak(h, scale);
        double height = h(top);
        double floor = height - Negligible;
        if (Math.Abs(height) > 1e13)
        {
            // Rounding hides the peak's shape here, and its width no longer matters to the logarithm.
            return height;
        }

        double end = Math.Max(top, scale);
        while (h(end) > floor)
        {
            end *= 2;
        }

        double low = Bisection.First(0, top, u => h(u) > floor);
        double high = Bisection.First(top, end, u => h(u) <= floor);
        double Scaled(double u) => Math.Exp(h(u) - height);
        return height + Math.Log(Graded(Scaled, low, top) + Graded(Scaled, top, high));
    }

    // Ternary search: 120 steps narrow the bracket by 1e-21.
    private static double Peak(Func<double, double> h, double scale)
    {
        double low = 0;
        double high = 2 * scale;
        while (h(high) > h(high / 2))
        {
            high *= 2;
        }

        for (int step = 0; step < 120; step++)
        {
            double third = (high - low) / 3;
            if (h(low + third) < h(high - third))
            {
                low += third;
            }
            else
            {
                high -= third;
            }
        }

        return (low + high) / 2;
    }

    // Gauss–Legendre on panels that halve towards both ends, where a sharp shoulder may lie.
    private static double Graded(Func<double, double> f, double low, double high)
    {
        double sum = 0;
        double outer = (high - low) / 2;
        for (int panel = 1; panel <= Halvings; panel++)
        {
            double inner = panel == Halvings ? 0 : outer / 2;
            double left = Integrate.GaussLegendre(f, low + inner, low + outer, GaussPoints);
            double right = Integrate.GaussLegendre(f, high - outer, high - inner, GaussPoints);
            sum += left + right;
            outer = inner;
        }

        return sum;
    }
}
