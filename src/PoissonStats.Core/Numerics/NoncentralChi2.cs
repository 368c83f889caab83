namespace PoissonStats.Numerics;

/// <summary>The upper tail of the noncentral χ² distribution. MathNet has none.</summary>
internal static class NoncentralChi2
{
    /// <summary>
    /// By the saddlepoint formula of Barndorff-Nielsen (1986), which is good to a few percent of the probability at any
    /// noncentrality and however far out. Without noncentrality it is exact.
    /// </summary>
    public static Probability Upper(double x, double degrees, double noncentrality)
    {
        if (noncentrality == 0 || x <= 0 || double.IsInfinity(x))
        {
            return Tails.Chi2Upper(x, degrees);
        }

        // With s = 1/(1 − 2t), the saddlepoint solves λs² + νs = x.
        double s = 2 * x / (degrees + Math.Sqrt((degrees * degrees) + (4 * noncentrality * x)));
        double excess = s - 1;
        double u = excess * Math.Sqrt((degrees / 2) + (noncentrality * s));
        if (Math.Abs(u) < 1e-3)
        {
            // At the mean, ln(u/w)/w tends to a sixth of the skewness.
            double skewness = 8 * (degrees + (3 * noncentrality)) / Math.Pow(2 * (degrees + (2 * noncentrality)), 1.5);
            return Tails.NormalUpper(u + (skewness / 6));
        }

        double w = Math.Sign(u) * Math.Sqrt((noncentrality * excess * excess) + (degrees * Deviance.Term(1, s) / 2));
        return Tails.NormalUpper(w + (Math.Log(u / w) / w));
    }
}
