using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace PoissonStats;

/// <summary>
/// The sums behind <see cref="CashMoments"/>, in two passes. With I = Xᵀ diag(μ) X, γ = X I⁻¹ Xᵀ k11, Q = diag(X I⁻¹ Xᵀ), w = 1 − μQ:
/// mean = Σk1 − ½Σ(k12 − μγ)Q, variance = Σw(k2 − 2γk11 + γ²μ), third = Σw(k3 − 3γk21 + 3γ²k12 − γ³μ).
/// </summary>
internal static class CashKernel
{
    // Small enough for a block's work arrays to stay in the first-level cache.
    private const int Block = 256;

    public static CashMoments Measure(double[] counts, double[] model, double[][] x, int threads)
    {
        int m = x.Length;
        double[] normal = new double[(m * m) + m];
        foreach (double[] part in m == 0 ? [] : Chunks.Map(model.Length, threads, (start, length) => NormalEquations(model, x, start, length)))
        {
            Spans.AddScaled(normal, 1, part);
        }

        var information = new Cholesky(normal, m);
        double[] slope = normal[(m * m)..];
        information.Solve(slope);

        // Row a holds column a of L⁻¹, so that Q = |L⁻¹x|².
        double[] whitening = new double[m * m];
        for (int a = 0; a < m; a++)
        {
            whitening[(a * m) + a] = 1;
            information.Whiten(whitening.AsSpan(a * m, m));
        }

        CashMoments total = new() { DegenerateParameters = m - information.Rank };
        foreach (CashMoments part in Chunks.Map(model.Length, threads, (start, length) => Sums(counts, model, x, slope, whitening, start, length)))
        {
            total += part;
        }

        return total;
    }

    // The lower triangle of I, followed by Xᵀk11.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] NormalEquations(double[] model, double[][] x, int start, int length)
    {
        int m = x.Length;
        double[] sums = new double[(m * m) + m];
        Span<double> k11 = stackalloc double[Block];
        for (int from = start; from < start + length; from += Block)
        {
            ReadOnlySpan<double> means = model.AsSpan(from, Math.Min(Block, start + length - from));
            for (int i = 0; i < means.Length; i++)
            {
                k11[i] = MomentTable.At(means[i]).Mixed.ToScalar();
            }

            for (int a = 0; a < m; a++)
            {
                sums[(m * m) + a] += Spans.Dot(k11[..means.Length], x[a].AsSpan(from));
                for (int b = 0; b <= a; b++)
                {
                    sums[(a * m) + b] += Spans.Dot(means, x[a].AsSpan(from), x[b].AsSpan(from));
                }
            }
        }

        return sums;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static CashMoments Sums(double[] counts, double[] model, double[][] x, double[] slope, double[] whitening, int start, int length)
    {
        int m = x.Length, bins = 0;
        double observed = 0;
        Span<double> work = stackalloc double[10 * Block];
        Span<double> k1 = work[..Block], k2 = work.Slice(Block, Block), k3 = work.Slice(2 * Block, Block), k11 = work.Slice(3 * Block, Block),
            k12 = work.Slice(4 * Block, Block), k21 = work.Slice(5 * Block, Block), mu = work.Slice(6 * Block, Block),
            gamma = work.Slice(7 * Block, Block), q = work.Slice(8 * Block, Block), white = work.Slice(9 * Block, Block);
        Vector<double> predicted = default, sum1 = default, sum2 = default, shift = default, variance = default, third = default, s1 = default, s2 = default, s3 = default;
        for (int from = start; from < start + length; from += Block)
        {
            // The last vector of a short block is padded with zeros, which add nothing.
            int n = Math.Min(Block, start + length - from);
            (n < Block ? work : work[(7 * Block)..]).Clear();
            for (int i = 0; i < n; i++)
            {
                double mean = mu[i] = model[from + i];
                var (central, mixed) = MomentTable.At(mean);
                (k1[i], k2[i], k3[i], k11[i], k12[i], k21[i]) = (central[0], central[1], central[2], mixed[0], mixed[1], mixed[2]);
                bins += mean > 0 ? 1 : 0;
                observed += counts[from + i];
            }

            for (int a = 0; a < m; a++)
            {
                Spans.AddScaled(gamma[..n], slope[a], x[a].AsSpan(from));
                white.Clear();
                for (int b = 0; b <= a; b++)
                {
                    Spans.AddScaled(white[..n], whitening[(b * m) + a], x[b].AsSpan(from));
                }

                for (int i = 0; i < n; i += Vector<double>.Count)
                {
                    (At(q, i) + (At(white, i) * At(white, i))).CopyTo(q[i..]);
                }
            }

            for (int i = 0; i < n; i += Vector<double>.Count)
            {
                Vector<double> mean = At(mu, i), g = At(gamma, i), meanG = mean * g, w = Vector<double>.One - (mean * At(q, i));
                Vector<double> s = (At(k12, i) - At(k11, i)) * w * 0.5;
                predicted += mean;
                sum1 += At(k1, i);
                sum2 += At(k2, i);
                shift += (At(k12, i) - meanG) * At(q, i);
                variance += w * (At(k2, i) - (g * ((At(k11, i) * 2) - meanG)));
                third += w * (At(k3, i) - (g * ((At(k21, i) * 3) - (g * ((At(k12, i) * 3) - meanG)))));
                s1 += s;
                s2 += s * s;
                s3 += s * s * s;
            }
        }

        return new CashMoments
        {
            Bins = bins,
            TotalCounts = observed,
            TotalModel = Vector.Sum(predicted),
            CStat = Deviance.Sum(counts.AsSpan(start, length), model.AsSpan(start, length)),
            KaastraExpected = Vector.Sum(sum1),
            KaastraVariance = Vector.Sum(sum2),
            Expected = Vector.Sum(sum1) - (Vector.Sum(shift) / 2),
            Variance = Vector.Sum(variance),
            Third = Vector.Sum(third),
            Scatter = Vector.Sum(s1),
            ScatterSquares = Vector.Sum(s2),
            ScatterCubes = Vector.Sum(s3),
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> At(Span<double> values, int index) => new(values[index..]);
}
