using MathNet.Numerics;
using PoissonStats.Numerics;

namespace PoissonStats.Goodness.Residuals;

/// <summary>Tests of a sample against independent standard normal values. MathNet has none of them.</summary>
internal static class Normality
{
    /// <summary>Kolmogorov's series, with the correction of Stephens (1970) for the sample's size.</summary>
    public static (double Statistic, double PValue) KolmogorovSmirnov(double[] sorted)
    {
        double n = sorted.Length;
        double Distance(double z, int i) => Math.Abs(Tails.NormalUpper(-z).Value - ((i + 0.5) / n));

        double d = sorted.Select(Distance).Max() + (0.5 / n);
        double lambda = d * (Math.Sqrt(n) + 0.12 + (0.11 / Math.Sqrt(n)));
        return (d, KolmogorovUpper(lambda));
    }

    /// <summary>
    /// The limiting distribution as fitted by Marsaglia and Marsaglia (2004), and its leading term in the far tail.
    /// </summary>
    public static (double Statistic, double PValue) AndersonDarling(double[] sorted)
    {
        double n = sorted.Length;
        double Term(double z, int i)
        {
            double logBelow = Tails.NormalUpper(-z).Log;
            double logAbove = Tails.NormalUpper(sorted[^(i + 1)]).Log;
            return ((2 * i) + 1) * (logBelow + logAbove);
        }

        double a = -n - (sorted.Select(Term).Sum() / n);
        return (a, AndersonDarlingUpper(a));
    }

    /// <summary>
    /// The exact chance of at most this many runs, given the number of each sign (Wald and Wolfowitz 1940).
    /// </summary>
    public static (int Runs, double PValue) Runs(double[] values)
    {
        int runs = 1 + values.Zip(values.Skip(1)).Count(pair => (pair.First > 0) != (pair.Second > 0));
        if (runs == 1)
        {
            return (runs, 1);
        }

        int positive = values.Count(value => value > 0);
        int negative = values.Length - positive;
        double logAll = SpecialFunctions.BinomialLn(values.Length, positive);
        double Share(int positiveRuns, int negativeRuns) =>
            Math.Exp(LogWays(positive, positiveRuns) + LogWays(negative, negativeRuns) - logAll);
        double ChanceOf(int r) => Share(r / 2, (r + 1) / 2) + Share((r + 1) / 2, r / 2);

        return (runs, Math.Min(1, Enumerable.Range(2, runs - 1).Sum(ChanceOf)));
    }

    // The ways to cut values of one sign into runs.
    private static double LogWays(int values, int runs) => SpecialFunctions.BinomialLn(values - 1, runs - 1);

    private static double KolmogorovUpper(double lambda)
    {
        if (lambda < 0.2)
        {
            return 1;
        }

        double Term(int k) => (k % 2 == 1 ? 1 : -1) * Math.Exp(-2 * k * k * lambda * lambda);
        return Math.Min(1, 2 * Enumerable.Range(1, 50).Sum(Term));
    }

    private static double AndersonDarlingUpper(double a)
    {
        if (a < 2)
        {
            double factor = Polynomial.Evaluate(a, 2.00012, 0.247105, -0.0649821, 0.0347962, -0.011672, 0.00168691);
            return 1 - (Math.Exp(-1.2337141 / a) / Math.Sqrt(a) * factor);
        }

        if (a < 6)
        {
            double exponent = Polynomial.Evaluate(a, 1.0776, -2.30695, 0.43424, -0.082433, 0.008056, -0.0003146);
            return -Elementary.Expm1(-Math.Exp(exponent));
        }

        return Math.Sqrt(3 / (Math.PI * a)) * Math.Exp(-a);
    }
}
