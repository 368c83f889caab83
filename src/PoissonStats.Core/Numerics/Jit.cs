using System.Runtime.CompilerServices;

namespace PoissonStats.Numerics;

internal static class Jit
{
    /// <summary>
    /// For an inner loop: optimised from its first run, and never inlined, since a caller that takes it in can run out
    /// of budget for the loop's own helpers, which halves its speed.
    /// </summary>
    public const MethodImplOptions Kernel = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;
}
