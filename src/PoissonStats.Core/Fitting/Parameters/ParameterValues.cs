namespace PoissonStats.Fitting.Parameters;

internal static class ParameterValues
{
    /// <summary>A copy of the values in which some slots are taken from another vector.</summary>
    public static double[] With(double[] values, int[] slots, double[] source)
    {
        double[] copy = [.. values];
        foreach (int slot in slots)
        {
            copy[slot] = source[slot];
        }

        return copy;
    }
}
