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
