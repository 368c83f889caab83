using PoissonStats.Numerics;

namespace PoissonStats.Goodness.Cash;

/// <summary>
/// Moments of one bin's c over y ~ Poisson(μ), with d = c − K1 and r = y − μ:
/// K1 = E c, K2 = E d², K3 = E d³, K11 = E dr, K12 = E dr², K21 = E d²r.
/// </summary>
internal readonly record struct BinMoments(double K1, double K2, double K3, double K11, double K12, double K21)
{
    // From here up, the first term that the series leave out is below 1e-10.
    private const double SeriesFrom = 256;

    public static BinMoments At(double mean)
    {
        Span<double> k = stackalloc double[MomentTable.Moments];
        MomentTable.Fill([mean], k, 1);
        return new(k[0], k[1], k[2], k[3], k[4], k[5]);
    }

    /// <summary>The slow values from which <see cref="MomentTable"/> is built.</summary>
    public static BinMoments Exact(double mean) => mean < SeriesFrom ? Summed(mean) : Series(mean);

    // Taylor series of c about y = μ, averaged term by term with the Poisson central moments.
    private static BinMoments Series(double mean)
    {
        double x = 1 / mean;
        double Powers(double a, double b, double c, double d, double e) =>
            x * (a + (x * (b + (x * (c + (x * (d + (x * e))))))));
        return new(
            1 + Powers(1.0 / 6, 1.0 / 6, 19.0 / 60, 9.0 / 10, 863.0 / 252),
            2 + Powers(2.0 / 3, 4.0 / 3, 701.0 / 180, 449.0 / 30, 90329.0 / 1260),
            8 + Powers(4, 12, 283.0 / 6, 1144.0 / 5, 1430593.0 / 1080),
            -Powers(1.0 / 6, 1.0 / 3, 19.0 / 20, 18.0 / 5, 4315.0 / 252),
            (2 * mean) + Powers(1.0 / 6, 2.0 / 3, 57.0 / 20, 72.0 / 5, 21575.0 / 252),
            -Powers(4.0 / 3, 4, 929.0 / 60, 1114.0 / 15, 35863.0 / 84)
        );
    }

    private static BinMoments Summed(double mean)
    {
        int margin = mean < 1e-3 ? 8 : 20;
        int terms = (int)(mean + (10 * Math.Sqrt(mean)) + margin);
        double[] weight = new double[terms];
        double[] c = new double[terms];
        double k1 = 0;
        double k2 = 0;
        double k3 = 0;
        double k11 = 0;
        double k12 = 0;
        double k21 = 0;
        for (int y = 0; y < terms; y++)
        {
            weight[y] = y == 0 ? Math.Exp(-mean) : weight[y - 1] * mean / y;
            c[y] = Deviance.Term(y, mean);
            k1 += weight[y] * c[y];
        }

        for (int y = 0; y < terms; y++)
        {
            double d = c[y] - k1;
            double r = y - mean;
            double share = weight[y] * d;
            k2 += share * d;
            k3 += share * d * d;
            k11 += share * r;
            k12 += share * r * r;
            k21 += share * d * r;
        }

        return new(k1, k2, k3, k11, k12, k21);
    }
}
