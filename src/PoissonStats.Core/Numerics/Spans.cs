using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PoissonStats.Numerics;

/// <summary>Vector loops. TensorPrimitives has these too, but its first call costs up to 280 ms.</summary>
internal static class Spans
{
    /// <summary>The whole vectors at the start of the values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<Vector<double>> Vectors(ReadOnlySpan<double> values) =>
        MemoryMarshal.Cast<double, Vector<double>>(values);

    public static double Sum(ReadOnlySpan<double> values) => SumOf(values);

    public static float Sum(ReadOnlySpan<float> values) => SumOf(values);

    /// <summary>The largest of finite values; −∞ if there are none.</summary>
    [MethodImpl(Jit.Kernel)]
    public static double Max(ReadOnlySpan<double> values)
    {
        Vector<double> highest = new(double.NegativeInfinity);
        foreach (Vector<double> vector in Vectors(values))
        {
            highest = Vector.ConditionalSelect(Vector.GreaterThan(vector, highest), vector, highest);
        }

        double max = double.NegativeInfinity;
        for (int lane = 0; lane < Vector<double>.Count; lane++)
        {
            max = Math.Max(max, highest[lane]);
        }

        foreach (double value in values[InVectors(values.Length)..])
        {
            max = Math.Max(max, value);
        }

        return max;
    }

    /// <summary>Σ a b c, over the length of a.</summary>
    [MethodImpl(Jit.Kernel)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b, ReadOnlySpan<double> c)
    {
        ReadOnlySpan<Vector<double>> x = Vectors(a);
        ReadOnlySpan<Vector<double>> y = Vectors(b)[..x.Length];
        ReadOnlySpan<Vector<double>> z = Vectors(c)[..x.Length];
        Vector<double> sums = Vector<double>.Zero;
        for (int i = 0; i < x.Length; i++)
        {
            sums += x[i] * y[i] * z[i];
        }

        double sum = Vector.Sum(sums);
        for (int i = InVectors(a.Length); i < a.Length; i++)
        {
            sum += a[i] * b[i] * c[i];
        }

        return sum;
    }

    /// <summary>Σ a b, over the length of a.</summary>
    [MethodImpl(Jit.Kernel)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        ReadOnlySpan<Vector<double>> x = Vectors(a);
        ReadOnlySpan<Vector<double>> y = Vectors(b)[..x.Length];
        Vector<double> sums = Vector<double>.Zero;
        for (int i = 0; i < x.Length; i++)
        {
            sums += x[i] * y[i];
        }

        double sum = Vector.Sum(sums);
        for (int i = InVectors(a.Length); i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    /// <summary>The lower triangle of Xᵀ diag(weights) X, row by row.</summary>
    public static double[] Gram(double[] weights, double[][] x)
    {
        double[] gram = new double[x.Length * x.Length];
        for (int a = 0; a < x.Length; a++)
        {
            for (int b = 0; b <= a; b++)
            {
                gram[(a * x.Length) + b] = Dot(weights, x[a], x[b]);
            }
        }

        return gram;
    }

    /// <summary>target += factor × source.</summary>
    [MethodImpl(Jit.Kernel)]
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        Span<Vector<double>> y = MemoryMarshal.Cast<double, Vector<double>>(target);
        ReadOnlySpan<Vector<double>> x = Vectors(source)[..y.Length];
        for (int i = 0; i < y.Length; i++)
        {
            y[i] += x[i] * factor;
        }

        for (int i = InVectors(target.Length); i < target.Length; i++)
        {
            target[i] += factor * source[i];
        }
    }

    /// <summary>target += factor × source, in double precision.</summary>
    [MethodImpl(Jit.Kernel)]
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<float> source)
    {
        ReadOnlySpan<Vector<float>> x = MemoryMarshal.Cast<float, Vector<float>>(source[..target.Length]);
        Span<Vector<double>> y = MemoryMarshal.Cast<double, Vector<double>>(target);
        for (int i = 0; i < x.Length; i++)
        {
            y[2 * i] += Vector.WidenLower(x[i]) * factor;
            y[(2 * i) + 1] += Vector.WidenUpper(x[i]) * factor;
        }

        for (int i = x.Length * Vector<float>.Count; i < target.Length; i++)
        {
            target[i] += factor * source[i];
        }
    }

    /// <summary>The position of the first infinity or NaN, or −1.</summary>
    public static int IndexOfNonFinite(ReadOnlySpan<double> values) => FirstNonFinite(values);

    public static int IndexOfNonFinite(ReadOnlySpan<float> values) => FirstNonFinite(values);

    private static int FirstNonFinite<T>(ReadOnlySpan<T> values)
        where T : struct, INumber<T>
    {
        // A sum is finite only if all its terms are.
        if (T.IsFinite(SumOf(values)))
        {
            return -1;
        }

        for (int i = 0; i < values.Length; i++)
        {
            if (!T.IsFinite(values[i]))
            {
                return i;
            }
        }

        return -1;
    }

    /// <summary>How many of so many values lie in whole vectors.</summary>
    private static int InVectors(int length) => length & -Vector<double>.Count;

    [MethodImpl(Jit.Kernel)]
    private static T SumOf<T>(ReadOnlySpan<T> values)
        where T : struct, INumber<T>
    {
        // Four sums, so that no addition waits for the last.
        ReadOnlySpan<Vector<T>> rest = MemoryMarshal.Cast<T, Vector<T>>(values);
        Vector<T> a = default;
        Vector<T> b = default;
        Vector<T> c = default;
        Vector<T> d = default;
        for (; rest.Length >= 4; rest = rest[4..])
        {
            a += rest[0];
            b += rest[1];
            c += rest[2];
            d += rest[3];
        }

        foreach (Vector<T> vector in rest)
        {
            a += vector;
        }

        T sum = Vector.Sum(a + b + c + d);
        for (int i = values.Length & -Vector<T>.Count; i < values.Length; i++)
        {
            sum += values[i];
        }

        return sum;
    }
}
