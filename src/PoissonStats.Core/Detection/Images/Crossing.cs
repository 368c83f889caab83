namespace PoissonStats.Detection.Images;

/// <summary>Finds where a confidence interval ends.</summary>
internal static class Crossing
{
    /// <summary>
    /// The last value, going from inside to outside, that is still allowed; to 1e-9 of their distance.
    /// </summary>
    public static double Between(double inside, double outside, Func<double, bool> allowed)
    {
        if (allowed(outside))
        {
            return outside;
        }

        for (int step = 0; step < 30; step++)
        {
            double middle = (inside + outside) / 2;
            (inside, outside) = allowed(middle) ? (middle, outside) : (inside, middle);
        }

        return inside;
    }

    public static double Above(double inside, Func<double, bool> allowed)
    {
        double step = 1 + Math.Sqrt(inside);
        while (allowed(inside + step))
        {
            step *= 2;
        }

        return Between(inside, inside + step, allowed);
    }
}
