using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using PoissonStats.Numerics;

namespace PoissonStats.Data.Responses;

/// <summary>
/// A copy of a cut response, laid out for folding. A tile is 16 neighbouring bins, and has a strip of 16 weights for
/// each energy that reaches it, so that its sums stay in registers.
/// </summary>
/// <remarks>
/// The weights are single, as in the file, which keeps a CCD's matrix in the second-level cache. The sums are double.
/// </remarks>
internal sealed class TiledMatrix(int bins, int[] energies, (int[] Rows, float[] Weights)[] tiles) : CutMatrix
{
    public const int Tile = 16;

    // A model and three derivatives share one pass over a tile.
    private const int PassColumns = 4;

    public override int[] Energies => energies;

    /// <summary>strip += factor × values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddToStrip(Span<float> strip, float factor, ReadOnlySpan<float> values)
    {
        Span<Vector<float>> sums = MemoryMarshal.Cast<float, Vector<float>>(strip[..Tile]);
        ReadOnlySpan<Vector<float>> added = MemoryMarshal.Cast<float, Vector<float>>(values[..Tile]);
        for (int part = 0; part < sums.Length; part++)
        {
            sums[part] += factor * added[part];
        }
    }

    public override CutMatrix Merged(int[] starts, double[] weights)
    {
        int[] runOf = new int[energies.Length];
        for (int run = 0; run + 1 < starts.Length; run++)
        {
            runOf.AsSpan(starts[run]..starts[run + 1]).Fill(run);
        }

        var merged = Array.ConvertAll(tiles, tile => Merge(tile.Rows, tile.Weights, runOf, weights));
        return new TiledMatrix(bins, Array.ConvertAll(starts[..^1], row => energies[row]), merged);
    }

    public override double[][] Multiply(double[] photons, int stride, int columns)
    {
        double[][] result = new double[columns][];
        for (int c = 0; c < columns; c++)
        {
            result[c] = new double[bins];
        }

        Span<double> sums = stackalloc double[PassColumns * Tile];
        for (int tile = 0; tile < tiles.Length; tile++)
        {
            (int[] rows, float[] strips) = tiles[tile];
            for (int first = 0; first < columns; first += PassColumns)
            {
                int count = Math.Min(PassColumns, columns - first);

                // The last column stands in for those that a pass lacks, and is not read for them.
                ReadOnlySpan<double> Column(int c) => photons.AsSpan(Math.Min(first + c, columns - 1) * stride, stride);
                if (Vector512.IsHardwareAccelerated && Avx512F.IsSupported)
                {
                    Sum512(rows, strips, count, Column(0), Column(1), Column(2), Column(3), sums);
                }
                else
                {
                    Sum(rows, strips, count, Column(0), Column(1), Column(2), Column(3), sums);
                }

                int start = tile * Tile;
                int length = Math.Min(Tile, bins - start);
                for (int c = 0; c < count; c++)
                {
                    sums.Slice(c * Tile, length).CopyTo(result[first + c].AsSpan(start));
                }
            }
        }

        return result;
    }

    // A tile's rows ascend, and so do their runs.
    [MethodImpl(Jit.Kernel)]
    private static (int[] Rows, float[] Weights) Merge(int[] rows, float[] strips, int[] runOf, double[] weights)
    {
        List<int> runs = [];
        foreach (int row in rows)
        {
            if (runs.Count == 0 || runs[^1] != runOf[row])
            {
                runs.Add(runOf[row]);
            }
        }

        float[] sums = new float[runs.Count * Tile];
        int strip = 0;
        for (int i = 0; i < rows.Length; i++)
        {
            strip += runs[strip] == runOf[rows[i]] ? 0 : 1;
            AddToStrip(sums.AsSpan(strip * Tile), (float)weights[rows[i]], strips.AsSpan(i * Tile));
        }

        return ([.. runs], sums);
    }

    [MethodImpl(Jit.Kernel)]
    private static void Sum(
        ReadOnlySpan<int> rows,
        ReadOnlySpan<float> strips,
        int count,
        ReadOnlySpan<double> a,
        ReadOnlySpan<double> b,
        ReadOnlySpan<double> c,
        ReadOnlySpan<double> d,
        Span<double> sums
    )
    {
        int parts = Tile / Vector<float>.Count;
        ReadOnlySpan<Vector<float>> vectors = MemoryMarshal.Cast<float, Vector<float>>(strips);
        Span<Vector<double>> result = MemoryMarshal.Cast<double, Vector<double>>(sums);
        for (int part = 0; part < parts; part++)
        {
            Vector<double> a0 = default;
            Vector<double> a1 = default;
            Vector<double> b0 = default;
            Vector<double> b1 = default;
            Vector<double> c0 = default;
            Vector<double> c1 = default;
            Vector<double> d0 = default;
            Vector<double> d1 = default;
            for (int i = 0; i < rows.Length; i++)
            {
                int row = rows[i];
                Vector<float> strip = vectors[(i * parts) + part];
                Vector<double> low = Vector.WidenLower(strip);
                Vector<double> high = Vector.WidenUpper(strip);
                Vector<double> x = new(a[row]);
                a0 += low * x;
                a1 += high * x;
                if (count > 1)
                {
                    Vector<double> y = new(b[row]);
                    b0 += low * y;
                    b1 += high * y;
                }

                if (count > 2)
                {
                    Vector<double> z = new(c[row]);
                    c0 += low * z;
                    c1 += high * z;
                }

                if (count > 3)
                {
                    Vector<double> w = new(d[row]);
                    d0 += low * w;
                    d1 += high * w;
                }
            }

            int at = 2 * part;
            int next = 2 * parts;
            result[at] = a0;
            result[at + 1] = a1;
            result[at + next] = b0;
            result[at + next + 1] = b1;
            result[at + (2 * next)] = c0;
            result[at + (2 * next) + 1] = c1;
            result[at + (3 * next)] = d0;
            result[at + (3 * next) + 1] = d1;
        }
    }

    [MethodImpl(Jit.Kernel)]
    private static void Sum512(
        ReadOnlySpan<int> rows,
        ReadOnlySpan<float> strips,
        int count,
        ReadOnlySpan<double> a,
        ReadOnlySpan<double> b,
        ReadOnlySpan<double> c,
        ReadOnlySpan<double> d,
        Span<double> sums
    )
    {
        ReadOnlySpan<Vector256<float>> halves = MemoryMarshal.Cast<float, Vector256<float>>(strips);
        Vector512<double> a0 = default;
        Vector512<double> a1 = default;
        Vector512<double> b0 = default;
        Vector512<double> b1 = default;
        Vector512<double> c0 = default;
        Vector512<double> c1 = default;
        Vector512<double> d0 = default;
        Vector512<double> d1 = default;
        for (int i = 0; i < rows.Length; i++)
        {
            int row = rows[i];
            Vector512<double> low = Avx512F.ConvertToVector512Double(halves[2 * i]);
            Vector512<double> high = Avx512F.ConvertToVector512Double(halves[(2 * i) + 1]);
            Vector512<double> x = Vector512.Create(a[row]);
            a0 = Avx512F.FusedMultiplyAdd(low, x, a0);
            a1 = Avx512F.FusedMultiplyAdd(high, x, a1);
            if (count > 1)
            {
                Vector512<double> y = Vector512.Create(b[row]);
                b0 = Avx512F.FusedMultiplyAdd(low, y, b0);
                b1 = Avx512F.FusedMultiplyAdd(high, y, b1);
            }

            if (count > 2)
            {
                Vector512<double> z = Vector512.Create(c[row]);
                c0 = Avx512F.FusedMultiplyAdd(low, z, c0);
                c1 = Avx512F.FusedMultiplyAdd(high, z, c1);
            }

            if (count > 3)
            {
                Vector512<double> w = Vector512.Create(d[row]);
                d0 = Avx512F.FusedMultiplyAdd(low, w, d0);
                d1 = Avx512F.FusedMultiplyAdd(high, w, d1);
            }
        }

        ReadOnlySpan<Vector512<double>> totals = [a0, a1, b0, b1, c0, c1, d0, d1];
        totals.CopyTo(MemoryMarshal.Cast<double, Vector512<double>>(sums));
    }
}
