using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace PoissonStats;

/// <summary>
/// All six <see cref="BinMoments"/> from one look-up. Each octave of μ has 16 pieces, found from the bits of μ;
/// each piece is a polynomial of degree 5 through Chebyshev nodes. An octave is built when first needed.
/// </summary>
internal static class MomentTable
{
    private const int PieceBits = 4;
    private const int Pieces = 1 << PieceBits;
    private const int Nodes = 6;
    private const int FractionBits = 52 - PieceBits;

    private static readonly Vector256<double>[]?[] Octaves = new Vector256<double>[]?[2048];

    /// <summary>(K1, K2, K3, 0) and (K11, K12, K21, 0). Means below 2e-308 count as 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (Vector256<double> Central, Vector256<double> Mixed) At(double mean)
    {
        long bits = BitConverter.DoubleToInt64Bits(mean);
        int exponent = (int)(bits >> 52) & 2047;
        ReadOnlySpan<Vector256<double>> a = (Octaves[exponent] ?? Build(exponent)).AsSpan(((int)(bits >> FractionBits) & (Pieces - 1)) * 2 * Nodes, 2 * Nodes);
        var t = Vector256.Create((bits & ((1L << FractionBits) - 1)) * (1.0 / (1L << FractionBits)));
        Vector256<double> t2 = t * t;
        return (a[0] + (t * a[1]) + (t2 * (a[2] + (t * a[3]) + (t2 * (a[4] + (t * a[5]))))),
            a[6] + (t * a[7]) + (t2 * (a[8] + (t * a[9]) + (t2 * (a[10] + (t * a[11]))))));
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
