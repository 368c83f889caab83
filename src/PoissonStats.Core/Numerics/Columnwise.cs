using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PoissonStats.Numerics;

/// <summary>Arithmetic on columns, element by element.</summary>
internal static class Columnwise
{
    /// <summary>The sum of the values before each, and last the sum of all.</summary>
    public static double[] SumsBefore(ReadOnlySpan<double> values)
    {
        double[] before = new double[values.Length + 1];
        for (int i = 0; i < values.Length; i++)
        {
            before[i + 1] = before[i] + values[i];
        }

        return before;
    }

    public static double[] Sum(double[] a, double[] b)
    {
        double[] sum = [.. a];
        Spans.AddScaled(sum, 1, b);
        return sum;
    }

    public static double[] Difference(double[] a, double[] b)
    {
        double[] difference = [.. a];
        Spans.AddScaled(difference, -1, b);
        return difference;
    }

    public static double[] Product(double[] a, double[] b)
    {
        double[] product = [.. a];
        Multiply(product, b);
        return product;
    }

    /// <summary>a/b, and 0 where b is not above 0.</summary>
    public static double[] Ratio(double[] a, double[] b)
    {
        double[] ratio = new double[a.Length];
        for (int i = 0; i < ratio.Length; i++)
        {
            ratio[i] = b[i] > 1e-300 ? a[i] / b[i] : 0;
        }

        return ratio;
    }

    /// <summary>1/x, and 0 where x is not above 0.</summary>
    public static double[] Inverse(double[] values) =>
        Array.ConvertAll(values, value => value > 1e-300 ? 1 / value : 0);

    public static double[] Square(double[] values) => Product(values, values);

    /// <summary>target ×= factors.</summary>
    [MethodImpl(Jit.Kernel)]
    public static void Multiply(Span<double> target, ReadOnlySpan<double> factors)
    {
        Span<Vector<double>> y = MemoryMarshal.Cast<double, Vector<double>>(target);
        ReadOnlySpan<Vector<double>> x = Spans.Vectors(factors)[..y.Length];
        for (int i = 0; i < y.Length; i++)
        {
            y[i] *= x[i];
        }

        for (int i = y.Length * Vector<double>.Count; i < target.Length; i++)
        {
            target[i] *= factors[i];
        }
    }
}
