using MathNet.Numerics;

namespace PoissonStats.Numerics;

/// <summary>
/// Tail probabilities in logarithms. MathNet's incomplete gamma function underflows and loses the far tails.
/// </summary>
internal static class Tails
{
    private const double Epsilon = 1e-16;

    public static Probability NormalUpper(double z)
    {
        if (z < 0)
        {
            return NormalUpper(-z).Complement;
        }

        if (z < 30)
        {
            return Probability.Of(0.5 * SpecialFunctions.Erfc(z / Constants.Sqrt2));
        }

        // Mills' ratio: Abramowitz & Stegun 26.2.12.
        double r = 1 / (z * z);
        double series = 1 - (r * (1 - (3 * r * (1 - (5 * r * (1 - (7 * r * (1 - (9 * r)))))))));
        return new(LogNormalDensity(z) + Math.Log(series / z));
    }

    /// <summary>The z whose upper tail is the given probability.</summary>
    public static double NormalQuantile(double upperTail) => Constants.Sqrt2 * SpecialFunctions.ErfcInv(2 * upperTail);

    public static double NormalQuantileOfLog(double logUpperTail)
    {
        if (logUpperTail > -600 || double.IsNegativeInfinity(logUpperTail))
        {
            return NormalQuantile(Math.Exp(logUpperTail));
        }

        double z = Math.Sqrt(-2 * logUpperTail);
        for (int step = 0; step < 4; step++)
        {
            z += (NormalUpper(z).Log - logUpperTail) / (z + (1 / z));
        }

        return z;
    }

    public static Probability Chi2Upper(double x, double degreesOfFreedom) => GammaUpper(degreesOfFreedom / 2, x / 2);

    /// <summary>The tail of the shifted gamma distribution with mean 0, variance 1 and the given skewness.</summary>
    /// <remarks>
    /// A negative skewness would bound the tail and give p = 0, so it gets the more cautious normal tail.
    /// </remarks>
    public static Probability PearsonIIIUpper(double z, double skewness)
    {
        if (skewness < 1e-7)
        {
            return NormalUpper(z);
        }

        double root = 2 / skewness;
        return GammaUpper(root * root, root * (root + z));
    }

    public static Probability GammaUpper(double shape, double x) =>
        x switch
        {
            _ when x < shape + 1 => GammaLower(shape, x).Complement,
            double.PositiveInfinity => Probability.Of(0),
            _ when IsNearLargeMode(shape, x) => Uniform(shape, x, 1),
            _ => new(LogGammaKernel(shape, x) + Math.Log(ContinuedFraction(shape, x))),
        };

    public static Probability GammaLower(double shape, double x) =>
        x switch
        {
            <= 0 => Probability.Of(0),
            _ when x >= shape + 1 => GammaUpper(shape, x).Complement,
            _ when IsNearLargeMode(shape, x) => Uniform(shape, x, -1),
            _ => new(Math.Min(0, LogGammaKernel(shape, x) + Math.Log(Series(shape, x)))),
        };

    /// <summary>ln(xᵃ e⁻ˣ / Γ(a)), by Stirling's series where the plain terms would cancel.</summary>
    public static double LogGammaKernel(double a, double x)
    {
        if (a < 20)
        {
            return (a * Math.Log(x)) - x - SpecialFunctions.GammaLn(a);
        }

        double r = 1 / (a * a);
        double stirling = ((1.0 / 12) - (r * ((1.0 / 360) - (r * ((1.0 / 1260) - (r / 1680)))))) / a;
        return (0.5 * (Math.Log(a / Constants.Pi2) - Deviance.Term(a, x))) - stirling;
    }

    private static double LogNormalDensity(double z) => (-0.5 * z * z) - Constants.LogSqrt2Pi;

    private static bool IsNearLargeMode(double a, double x) => a > 1e6 && Math.Abs(x - a) < 0.02 * a;

    // Temme's uniform expansion (DLMF 8.12); side is 1 for the upper tail and −1 for the lower.
    private static Probability Uniform(double a, double x, int side)
    {
        double w = Math.Sign(x - a) * Math.Sqrt(Deviance.Term(a, x));
        double eta = w / Math.Sqrt(a);
        double c0 = (-1.0 / 3) + (eta * ((1.0 / 12) + (eta * ((-2.0 / 135) + (eta * ((1.0 / 864) + (eta / 2835)))))));
        double c = c0 - (1 / (540 * a));
        double normal = NormalUpper(side * w).Log;
        double correction = side * c / Math.Sqrt(a) * Math.Exp(LogNormalDensity(w) - normal);
        return new(normal + SpecialFunctions.Log1p(correction));
    }

    // DLMF 8.7.1.
    private static double Series(double a, double x)
    {
        double term = 1 / a;
        double sum = term;
        for (double n = a + 1; term > sum * Epsilon; n++)
        {
            term *= x / n;
            sum += term;
        }

        return sum;
    }

    // DLMF 8.9.2 by Lentz's method; x ≥ a + 1 keeps the denominators positive.
    private static double ContinuedFraction(double a, double x)
    {
        double b = x + 1 - a;
        double c = double.MaxValue;
        double d = 1 / b;
        double value = d;
        double change = 0;
        for (double n = 1; Math.Abs(change - 1) > 4 * Epsilon; n++)
        {
            double numerator = n * (a - n);
            b += 2;
            d = 1 / ((numerator * d) + b);
            c = b + (numerator / c);
            change = c * d;
            value *= change;
        }

        return value;
    }
}
