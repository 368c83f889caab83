using PoissonStats.Numerics;
using PoissonStats.Significance;

namespace PoissonStats.Goodness.Simultaneous;

/// <summary>
/// One p-value for all groups from their own: small if one group is very bad, or if several are fairly bad.
/// </summary>
internal static class WorstGroups
{
    // The worst group alone decides at the full level, so that the whole is rejected whenever a group fails. The others
    // mostly agree with it on right models, so this share adds little to the false alarms.
    private const double ShareOfSeveral = 0.1;

    // Two groups that disagree on a shared parameter are one piece of evidence, not two.
    private static readonly int[] Several = [3, 6, 12];

    public static Probability Of(IEnumerable<Probability> pValues)
    {
        Probability[] sorted = [.. pValues.OrderBy(p => p.Log)];
        Probability Kth(int k) => Trials.AtLeast(sorted[k - 1], sorted.Length, k);

        if (sorted.Length < Several[0])
        {
            return Kth(1);
        }

        Probability several = CauchyCombination.Of(
            [.. Several.Where(k => k <= sorted.Length).Select(k => (Kth(k), 1.0))],
            largest: 0.99
        );
        return new(Math.Min(Kth(1).Log, several.Log - Math.Log(ShareOfSeveral)));
    }
}
