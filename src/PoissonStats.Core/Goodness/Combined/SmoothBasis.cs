using PoissonStats.Numerics;

namespace PoissonStats.Goodness.Combined;

/// <summary>Polynomials of rising degree over the cells, orthonormal with the cells' information as weights.</summary>
internal static class SmoothBasis
{
    // Their argument is mostly the running share of the information, which spends their wiggles where the counts are.
    // Some of ln E in it lets them bend in the faint ends too, where physical models differ most.
    private const double ShareOfAxis = 0.3;

    public static IEnumerable<double[]> Of(CountData data, int[] starts, double[] information)
    {
        double[] extents = [.. Extents(data, starts), .. new double[information.Length - starts.Length + 1]];
        double[] steps = new double[information.Length];
        Spans.AddScaled(steps, ShareOfAxis / Spans.Sum(extents), extents);
        Spans.AddScaled(steps, (1 - ShareOfAxis) / Spans.Sum(information), information);
        double[] x = Legendre.Basis(steps, 2)[1];

        var polynomials = new OrthonormalSet(information);
        double[] next = Array.ConvertAll(x, _ => 1.0);
        while (polynomials.Add(next, leastShareLeft: 1e-12))
        {
            yield return polynomials.Members[^1];
            next = Columnwise.Product(x, polynomials.Members[^1]);
        }
    }

    // Each cell's length in ln E, or in bins where the axis has no logarithm.
    private static double[] Extents(CountData data, int[] starts)
    {
        IEnumerable<(int First, int Last)> cells = starts.Zip(starts.Skip(1), (first, end) => (first, end - 1));
        if (data is { Low: { } low, High: { } high } && Math.Min(low[0], low[^1]) > 0 && high[0] > low[0])
        {
            return
            [
                .. cells.Select(cell =>
                    Math.Log(Math.Max(high[cell.First], high[cell.Last]) / Math.Min(low[cell.First], low[cell.Last]))
                ),
            ];
        }

        return [.. cells.Select(cell => cell.Last - cell.First + 1.0)];
    }
}
