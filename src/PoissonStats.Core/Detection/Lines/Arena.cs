namespace PoissonStats.Detection.Lines;

/// <summary>
/// Hands out slices of a few large arrays. As separate objects, a long scan's lines spend a third of its time in the
/// garbage collector.
/// </summary>
internal sealed class Arena<T>
{
    private const int LargestBlock = 1 << 17;

    private T[] block = [];
    private int used;

    public ArraySegment<T> Copy(ReadOnlySpan<T> values)
    {
        if (values.Length > block.Length - used)
        {
            int size = Math.Max(values.Length, Math.Clamp(2 * block.Length, 64, LargestBlock));
            block = GC.AllocateUninitializedArray<T>(size);
            used = 0;
        }

        var slice = new ArraySegment<T>(block, used, values.Length);
        values.CopyTo(slice);
        used += values.Length;
        return slice;
    }
}
