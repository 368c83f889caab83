using System.Runtime.CompilerServices;

namespace PoissonStats.Numerics;

/// <summary>
/// The stand-in for a fit's gradient where only the number of parameters is known:
/// the polynomials of degree 0 to m − 1 in u = 2(cumsum(μ) − μ/2)/Σμ − 1.
/// </summary>
internal sealed class Legendre : BlockMatrix
{
    private readonly double[] means;
    private readonly double[] sumBefore;

    public Legendre(double[] means, int columns)
        : base(columns)
    {
        this.means = means;
        sumBefore = new double[columns > 1 ? (means.Length / Block) + 2 : 0];
        for (int block = 1; block < sumBefore.Length; block++)
        {
            int from = (block - 1) * Block;
            int length = Math.Min(Block, means.Length - from);
            sumBefore[block] = sumBefore[block - 1] + Spans.Sum(means.AsSpan(from, length));
        }
    }

    /// <summary>The whole matrix, one array for each degree.</summary>
    public static double[][] Basis(double[] means, int columns) => new Legendre(means, columns).ToColumns(means.Length);

    [MethodImpl(Jit.Kernel)]
    public override void Read(int from, int rows, Span<double> block)
    {
        if (Columns > 0)
        {
            block[..rows].Fill(1);
        }

        if (Columns < 2)
        {
            return;
        }

        ReadOnlySpan<double> part = means.AsSpan(from, rows);
        Span<double> u = block.Slice(Block, part.Length);
        double scale = 2 / sumBefore[^1];
        double before = sumBefore[from / Block];

        // Two bins to a step halve the chain of additions that each must wait for.
        for (int i = 0; i + 1 < part.Length; i += 2)
        {
            u[i] = ((before + (0.5 * part[i])) * scale) - 1;
            before += part[i] + part[i + 1];
            u[i + 1] = ((before - (0.5 * part[i + 1])) * scale) - 1;
        }

        if (part.Length % 2 == 1)
        {
            u[^1] = ((before + (0.5 * part[^1])) * scale) - 1;
        }

        for (int degree = 2; degree < Columns; degree++)
        {
            Span<double> column = block[(degree * Block)..];
            Span<double> last = block[((degree - 1) * Block)..];
            Span<double> beforeLast = block[((degree - 2) * Block)..];
            double a = (2.0 * degree - 1) / degree;
            double b = (degree - 1.0) / degree;
            for (int i = 0; i < u.Length; i++)
            {
                column[i] = (a * u[i] * last[i]) - (b * beforeLast[i]);
            }
        }
    }
}
