using System.Numerics;
using System.Runtime.CompilerServices;

namespace PoissonStats.Numerics;

/// <summary>The Poisson deviance, which is Cash's statistic C.</summary>
internal static class Deviance
{
    /// <summary>c = 2(μ − y + y ln(y/μ)), with y ln y = 0 at y = 0 (Kaastra 2017).</summary>
    public static double Term(double y, double mean)
    {
        if (y == 0)
        {
            return 2 * mean;
        }

        double v = (y - mean) / (y + mean);
        if (Math.Abs(v) >= 0.1)
        {
            double ratio = y / mean;
            double log = double.IsNormal(ratio) ? Math.Log(ratio) : Math.Log(y) - Math.Log(mean);
            return 2 * (mean - y + (y * log));
        }

        // ln(y/μ) = 2 artanh v, whose first term cancels against μ − y.
        double square = v * v;
        double series = 0;
        for (int power = 17; power >= 3; power -= 2)
        {
            series = (series + (1.0 / power)) * square;
        }

        return 2 * v * (y - mean + (2 * y * series));
    }

    /// <summary>C = Σc, on up to the given number of threads (0 for all).</summary>
    public static double Sum(double[] counts, double[] means, int threads)
    {
        double OfChunk(int start, int length) => Sum(counts.AsSpan(start, length), means.AsSpan(start, length));
        return Chunks.Map(counts.Length, threads, OfChunk).Sum();
    }

    [MethodImpl(Jit.Kernel)]
    public static double Sum(ReadOnlySpan<double> counts, ReadOnlySpan<double> means)
    {
        ReadOnlySpan<Vector<double>> ys = Spans.Vectors(counts);
        ReadOnlySpan<Vector<double>> mus = Spans.Vectors(means)[..ys.Length];
        Vector<double> sums = Vector<double>.Zero;
        int done = 0;
        for (; Vector.IsHardwareAccelerated && done < ys.Length; done++)
        {
            Vector<double> y = ys[done];
            Vector<double> mean = mus[done];
            Vector<long> empty = Vector.Equals(y, Vector<double>.Zero);

            // The exponent arithmetic of HalfTerms needs normal numbers; anything else takes the scalar loop.
            Vector<long> normal = Vector.GreaterThan(mean, new Vector<double>(1e-290));
            if (!Vector.EqualsAll(empty | normal, Vector<long>.AllBitsSet))
            {
                break;
            }

            // An empty bin is given y = μ, since 0 would lead to denormal numbers, which are slow on many processors.
            Vector<double> filled = Vector.ConditionalSelect(empty, mean, y);
            sums += Vector.ConditionalSelect(empty, mean, HalfTerms(filled, mean));
        }

        double sum = 2 * Vector.Sum(sums);
        for (int i = done * Vector<double>.Count; i < counts.Length; i++)
        {
            sum += Term(counts[i], means[i]);
        }

        return sum;
    }

    // With μ' = 2ᵉμ within a factor 1.5 of y and v = (y − μ')/(y + μ'), ln(y/μ) = e ln 2 + 2 artanh v. Then
    // c/2 = μ − μ' + y e ln 2 + v(y − μ' + 2y(v²/3 + v⁴/5 + …)), in which nothing cancels near y = μ.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> HalfTerms(Vector<double> y, Vector<double> mean)
    {
        const long TwoTo52Bits = 0x4330000000000000;
        Vector<long> distance = Vector.AsVectorInt64(y) - Vector.AsVectorInt64(mean);
        Vector<long> shift = (distance + new Vector<long>(1L << 51)) & new Vector<long>(-1L << 52);
        Vector<double> scaled = Vector.AsVectorDouble(Vector.AsVectorInt64(mean) + shift);

        // e + 2048 becomes a double as the lowest bits of 2⁵².
        Vector<long> biased = Vector.ShiftRightLogical(shift ^ new Vector<long>(long.MinValue), 52);
        Vector<double> lifted = Vector.AsVectorDouble(biased | new Vector<long>(TwoTo52Bits));
        Vector<double> e = lifted - new Vector<double>((1L << 52) + 2048.0);

        Vector<double> excess = y - scaled;
        Vector<double> v = excess / (y + scaled);
        Vector<double> v2 = v * v;
        Vector<double> v4 = v2 * v2;
        Vector<double> v8 = v4 * v4;
        Vector<double> from11 = Pair(11, v2) + (v4 * Pair(15, v2)) + (v8 * (1.0 / 19));
        Vector<double> series = Pair(3, v2) + (v4 * Pair(7, v2)) + (v8 * from11);
        return mean - scaled + (y * e * 0.6931471805599453) + (v * (excess + ((y + y) * v2 * series)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Pair(double odd, Vector<double> v2) => Elementary.Line(1 / odd, 1 / (odd + 2), v2);
}
