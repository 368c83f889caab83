using static PoissonStats.Common.Text;

namespace PoissonStats;

/// <summary>A pixel, counted from 1 as in FITS.</summary>
/// <param name="X">The column.</param>
/// <param name="Y">The row.</param>
public readonly record struct ImagePixel(int X, int Y)
{
    /// <summary>Returns the column and the row, as in (33,26).</summary>
    public override string ToString() => Invariant($"({X},{Y})");
}
