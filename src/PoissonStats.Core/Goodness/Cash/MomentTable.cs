using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using PoissonStats.Numerics;

namespace PoissonStats.Goodness.Cash;

/// <summary>
/// All six <see cref="BinMoments"/> from one look-up. Each octave of μ has 16 pieces, numbered by the top bits of μ;
/// each piece is a polynomial of degree 5 through Chebyshev nodes. A piece is built when first needed.
/// </summary>
internal static unsafe class MomentTable
{
    public const int Moments = 6;

    private const int PieceBits = 4;
    private const int FractionBits = 52 - PieceBits;
    private const int Pieces = 2048 << PieceBits;
    private const int Nodes = 6;

    // Each coefficient fills a cache line with (K1, K2, K3, 0) and (K11, K12, K21, 0). Only the pages of built pieces
    // are ever touched.
    private static readonly Vector256<double>* Table = (Vector256<double>*)
        NativeMemory.AlignedAlloc(Pieces * Nodes * 64, 64);
    private static readonly bool[] IsBuilt = new bool[Pieces];

    /// <summary>
    /// Writes K1, K2, K3, K11, K12 and K21 of each mean, in rows that start a stride apart. Means below 2e-308 count as
    /// 0.
    /// </summary>
    public static void Fill(ReadOnlySpan<double> means, Span<double> rows, int stride)
    {
        fixed (double* first = rows[..(((Moments - 1) * stride) + means.Length)])
        {
            int done = FillWhileBuilt(means, first, stride);
            while (done < means.Length)
            {
                Build(PieceOf(means[done]));
                done += FillWhileBuilt(means[done..], first + done, stride);
            }
        }
    }

    public static void FillK11(ReadOnlySpan<double> means, Span<double> k11)
    {
        int done = FillK11WhileBuilt(means, k11);
        while (done < means.Length)
        {
            Build(PieceOf(means[done]));
            done += FillK11WhileBuilt(means[done..], k11[done..]);
        }
    }

    // Stopping at a missing piece keeps calls, and with them the saving of registers, out of the loop.
    [MethodImpl(Jit.Kernel)]
    private static int FillWhileBuilt(ReadOnlySpan<double> means, double* k, nint stride)
    {
        Vector256<double>* table = Table;
        bool[] isBuilt = IsBuilt;
        int i = 0;
        for (; i < means.Length && Volatile.Read(ref isBuilt[PieceOf(means[i])]); i++, k++)
        {
            Vector256<double>* piece = table + (2 * Nodes * (nint)PieceOf(means[i]));
            Vector256<double> t = PlaceInPiece(means[i]);
            Vector256<double> central = Polynomial(piece, t);
            Vector256<double> mixed = Polynomial(piece + 1, t);
            k[0] = central[0];
            k[stride] = central[1];
            k[2 * stride] = central[2];
            k[3 * stride] = mixed[0];
            k[4 * stride] = mixed[1];
            k[5 * stride] = mixed[2];
        }

        return i;
    }

    [MethodImpl(Jit.Kernel)]
    private static int FillK11WhileBuilt(ReadOnlySpan<double> means, Span<double> k11)
    {
        Vector256<double>* table = Table;
        bool[] isBuilt = IsBuilt;
        int i = 0;
        for (; i < means.Length && Volatile.Read(ref isBuilt[PieceOf(means[i])]); i++)
        {
            Vector256<double>* piece = table + (2 * Nodes * (nint)PieceOf(means[i]));
            k11[i] = Polynomial(piece + 1, PlaceInPiece(means[i])).ToScalar();
        }

        return i;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int PieceOf(double mean) =>
        (int)(BitConverter.DoubleToInt64Bits(mean) >> FractionBits) & (Pieces - 1);

    // From 0 to 1: the lower bits of the mean, made the fraction of a number from 1 to 2.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> PlaceInPiece(double mean)
    {
        Vector256<ulong> fraction = Vector256.Create(mean).AsUInt64() << (64 - FractionBits) >>> 12;
        return (fraction.AsDouble() | Vector256<double>.One) - Vector256<double>.One;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Polynomial(Vector256<double>* a, Vector256<double> t) =>
        MultiplyAdd(
            t * t,
            MultiplyAdd(t * t, MultiplyAdd(t, a[10], a[8]), MultiplyAdd(t, a[6], a[4])),
            MultiplyAdd(t, a[2], a[0])
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> MultiplyAdd(Vector256<double> a, Vector256<double> b, Vector256<double> c) =>
        Fma.IsSupported ? Fma.MultiplyAdd(a, b, c) : (a * b) + c;

    private static void Build(int piece)
    {
        lock (IsBuilt)
        {
            if (IsBuilt[piece])
            {
                return;
            }

            double start = BitConverter.Int64BitsToDouble((long)piece << FractionBits);
            double width = Math.ScaleB(1, (piece >> PieceBits) - 1023 - PieceBits);
            double[] nodes = new double[Nodes];
            Vector256<double>* a = Table + (2 * Nodes * piece);
            for (int n = 0; n < Nodes; n++)
            {
                nodes[n] = 0.5 - (0.5 * Math.Cos(Math.PI * (n + 0.5) / Nodes));
                BinMoments k = double.IsNormal(start) ? BinMoments.Exact(start + (nodes[n] * width)) : default;
                a[2 * n] = Vector256.Create(k.K1, k.K2, k.K3, 0);
                a[(2 * n) + 1] = Vector256.Create(k.K11, k.K12, k.K21, 0);
            }

            Interpolate(nodes, a);
            Interpolate(nodes, a + 1);
            Volatile.Write(ref IsBuilt[piece], true);
        }
    }

    // Turns values at the nodes, in every other place, into coefficients of powers of t (Björck & Pereyra 1970).
    private static void Interpolate(double[] nodes, Vector256<double>* a)
    {
        for (int order = 1; order < Nodes; order++)
        {
            for (int n = Nodes - 1; n >= order; n--)
            {
                a[2 * n] = (a[2 * n] - a[2 * (n - 1)]) / (nodes[n] - nodes[n - order]);
            }
        }

        for (int order = Nodes - 2; order >= 0; order--)
        {
            for (int n = order; n < Nodes - 1; n++)
            {
                a[2 * n] -= a[2 * (n + 1)] * nodes[order];
            }
        }
    }
}
