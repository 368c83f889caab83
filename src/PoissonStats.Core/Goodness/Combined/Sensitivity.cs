using PoissonStats.Numerics;

namespace PoissonStats.Goodness.Combined;

/// <summary>The smallest smooth misfit that the combined test reveals about nine times in ten.</summary>
internal static class Sensitivity
{
    private const double Power = 0.9;

    // The combination sees a typical misfit about as well as one χ² of so many directions at this share of the level.
    private const double Directions = 4;
    private const double ShareOfLevel = 0.38;

    /// <summary>As a root mean square fraction of the model; null where the model is not positive.</summary>
    public static double? Of(Evidence evidence)
    {
        Residue residue = evidence.Residue;
        if (!residue.Judged.IsPositive || !(evidence.Shape.Information > 1e-100))
        {
            return null;
        }

        double level = Math.Log(ShareOfLevel * residue.Options.SignificanceLevel);
        double far = (4 * residue.Tolerated) + 1e4;
        double critical = Bisection.First(1, far, x =>
            NoncentralChi2.Upper(x, Directions, residue.Tolerated).Log <= level
        );
        double needed = Bisection.First(1, 2 * far, lambda =>
            NoncentralChi2.Upper(critical, Directions, lambda).Value >= Power
        );
        return Math.Sqrt(needed / evidence.Shape.Information);
    }
}
