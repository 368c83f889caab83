namespace PoissonStats.Tests;

internal static class Near
{
    public static void Relative(
        double expected,
        double actual,
        double tolerance,
        string what = "",
        double absolute = 0
    ) =>
        Assert.True(
            Math.Abs(actual - expected) <= Math.Max(tolerance * Math.Abs(expected), absolute),
            $"{what}: expected {expected:R}, got {actual:R}"
        );
}
