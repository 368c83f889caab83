using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace PoissonStats;

/// <summary>
/// All six <see cref="BinMoments"/> from one look-up. Each octave of μ has 16 pieces, found from the bits of μ;
/// each piece is a polynomial of degree 5 through Chebyshev nodes. An octave is built when first needed.
/// </summary>
internal static class MomentTable
{
    public const int Moments = 6;

    private const int PieceBits = 4;
    private const int Pieces = 1 << PieceBits;
    private const int Nodes = 6;
    private const int FractionBits = 52 - PieceBits;

    // Each piece has the coefficients of (K1, K2, K3, 0), then those of (K11, K12, K21, 0).
    private static readonly Vector256<double>[]?[] Octaves = new Vector256<double>[]?[2048];

    /// <summary>Writes K1, K2, K3, K11, K12 and K21 of each mean, in rows that start a stride apart. Means below 2e-308 count as 0.</summary>
    public static void Fill(ReadOnlySpan<double> means, Span<double> rows, int stride)
    {
        int n = means.Length;
        Span<double> k1 = rows[..n], k2 = rows.Slice(stride, n), k3 = rows.Slice(2 * stride, n), k11 = rows.Slice(3 * stride, n), k12 = rows.Slice(4 * stride, n), k21 = rows.Slice(5 * stride, n);
        for (int i = 0; i < means.Length; i++)
        {
            ReadOnlySpan<Vector256<double>> piece = Piece(means[i], out double t);
            Vector256<double> central = Polynomial(piece, t), mixed = Polynomial(piece[Nodes..], t);
            (k1[i], k2[i], k3[i], k11[i], k12[i], k21[i]) = (central[0], central[1], central[2], mixed[0], mixed[1], mixed[2]);
        }
    }

    public static void FillK11(ReadOnlySpan<double> means, Span<double> k11)
    {
        for (int i = 0; i < means.Length; i++)
        {
            k11[i] = Polynomial(Piece(means[i], out double t)[Nodes..], t).ToScalar();
        }
    }

    // t is the mean's place in its piece, from 0 to 1.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ReadOnlySpan<Vector256<double>> Piece(double mean, out double t)
    {
        long bits = BitConverter.DoubleToInt64Bits(mean);
        int exponent = (int)(bits >> 52) & 2047;
        t = (bits & ((1L << FractionBits) - 1)) * (1.0 / (1L << FractionBits));
        return new(Octaves[exponent] ?? Build(exponent), ((int)(bits >> FractionBits) & (Pieces - 1)) * 2 * Nodes, 2 * Nodes);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Polynomial(ReadOnlySpan<Vector256<double>> a, double at)
    {
        Vector256<double> t = Vector256.Create(at), t2 = t * t;
        return a[0] + (t * a[1]) + (t2 * (a[2] + (t * a[3]) + (t2 * (a[4] + (t * a[5])))));
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Vector256<double>[] Build(int exponent)
    {
        var octave = new Vector256<double>[Pieces * 2 * Nodes];
        double[] nodes = new double[Nodes];
        for (int n = 0; n < Nodes; n++)
        {
            nodes[n] = 0.5 - (0.5 * Math.Cos(Math.PI * (n + 0.5) / Nodes));
        }

        for (int piece = 0; piece < Pieces && exponent > 0; piece++)
        {
            Span<Vector256<double>> central = octave.AsSpan(piece * 2 * Nodes, Nodes), mixed = octave.AsSpan(((piece * 2) + 1) * Nodes, Nodes);
            for (int n = 0; n < Nodes; n++)
            {
                BinMoments k = BinMoments.Exact(Math.ScaleB(1 + ((piece + nodes[n]) / Pieces), exponent - 1023));
                central[n] = Vector256.Create(k.K1, k.K2, k.K3, 0);
                mixed[n] = Vector256.Create(k.K11, k.K12, k.K21, 0);
            }

            Interpolate(nodes, central);
            Interpolate(nodes, mixed);
        }

        // Threads that race here build equal tables.
        Volatile.Write(ref Octaves[exponent], octave);
        return octave;
    }

    // Turns values at the nodes into coefficients of powers of t (Björck & Pereyra 1970).
    private static void Interpolate(double[] nodes, Span<Vector256<double>> a)
    {
        for (int order = 1; order < Nodes; order++)
        {
            for (int n = Nodes - 1; n >= order; n--)
            {
                a[n] = (a[n] - a[n - 1]) / (nodes[n] - nodes[n - order]);
            }
        }

        for (int order = Nodes - 2; order >= 0; order--)
        {
            for (int n = order; n < Nodes - 1; n++)
            {
                a[n] -= a[n + 1] * nodes[order];
            }
        }
    }
}
