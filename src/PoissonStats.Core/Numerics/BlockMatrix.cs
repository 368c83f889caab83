namespace PoissonStats.Numerics;

/// <summary>
/// A tall matrix that is read a block of rows at a time, so that one given by a formula is never held whole.
/// </summary>
internal abstract class BlockMatrix(int columns)
{
    /// <summary>The rows of a block: few enough for the work on it to stay in the first-level cache.</summary>
    public const int Block = 256;

    public int Columns => columns;

    public static BlockMatrix Of(double[][] columns) => new Stored(columns);

    /// <summary>
    /// Writes up to a block of rows, from a multiple of <see cref="Block"/> on. Column c starts at c × Block.
    /// </summary>
    public abstract void Read(int from, int rows, Span<double> block);

    public virtual double[][] ToColumns(int rows)
    {
        double[][] whole = [.. Enumerable.Range(0, Columns).Select(_ => GC.AllocateUninitializedArray<double>(rows))];
        double[] block = new double[Columns * Block];
        for (int from = 0; from < rows; from += Block)
        {
            int length = Math.Min(Block, rows - from);
            Read(from, length, block);
            for (int c = 0; c < Columns; c++)
            {
                Array.Copy(block, c * Block, whole[c], from, length);
            }
        }

        return whole;
    }

    private sealed class Stored(double[][] values) : BlockMatrix(values.Length)
    {
        public override void Read(int from, int rows, Span<double> block)
        {
            for (int c = 0; c < values.Length; c++)
            {
                values[c].AsSpan(from, rows).CopyTo(block[(c * Block)..]);
            }
        }

        public override double[][] ToColumns(int rows) => values;
    }
}
