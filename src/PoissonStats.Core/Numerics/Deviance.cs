namespace PoissonStats;

/// <summary>The Poisson deviance of one bin.</summary>
internal static class Deviance
{
    /// <summary>c = 2(μ − y + y ln(y/μ)), with y ln y = 0 at y = 0 (Kaastra 2017).</summary>
    public static double Term(double y, double mean)
    {
        if (y == 0)
        {
            return 2 * mean;
        }

        double v = (y - mean) / (y + mean);
        if (Math.Abs(v) >= 0.1)
        {
            double ratio = y / mean;
            return 2 * (mean - y + (y * (double.IsNormal(ratio) ? Math.Log(ratio) : Math.Log(y) - Math.Log(mean))));
        }

        // ln(y/μ) = 2 artanh v, whose first term cancels against μ − y.
        double square = v * v, series = 0;
        for (int power = 17; power >= 3; power -= 2)
        {
            series = (series + (1.0 / power)) * square;
        }

        return 2 * v * (y - mean + (2 * y * series));
    }
}
