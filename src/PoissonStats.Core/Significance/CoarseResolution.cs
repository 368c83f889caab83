using static PoissonStats.Common.Text;

namespace PoissonStats.Significance;

/// <summary>
/// Warns of a resolution beyond the whole range, or beyond a line's wavelength, which is mostly one in another unit.
/// </summary>
internal static class CoarseResolution
{
    public static string? InRange(double resolution, double[] searchRange) =>
        Warning(resolution, searchRange.Max() - searchRange.Min(), "SearchRange");

    public static string? ForLines(double resolution, double[] restWavelength) =>
        Warning(resolution, restWavelength.Max(), "RestWavelength");

    private static string? Warning(double resolution, double span, string name)
    {
        bool isCoarse = span > 0 && resolution > span * (1 + 1e-9);
        if (!isCoarse)
        {
            return null;
        }

        return Invariant(
            $"Resolution ({resolution}) exceeds {name} ({span:g6}), which leaves next to nothing to correct for. "
                + $"Give both in one unit."
        );
    }
}
