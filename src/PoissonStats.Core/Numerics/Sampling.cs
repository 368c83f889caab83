using MathNet.Numerics;

namespace PoissonStats.Numerics;

/// <summary>Exact Poisson and multinomial draws, at a cost that does not grow with the mean.</summary>
/// <remarks>MathNet's samplers return 32-bit integers, and its binomial takes one random number per trial.</remarks>
internal static class Sampling
{
    // Hörmann's rejection methods hold from this mean up; below it, inversion takes few steps.
    private const double LeastMeanForRejection = 10;

    public static double Poisson(RandomStream random, double mean) =>
        mean switch
        {
            >= 0 and < LeastMeanForRejection => PoissonByInversion(random, mean),
            >= LeastMeanForRejection and < double.PositiveInfinity => PoissonByRejection(random, mean),
            _ => throw new ArgumentOutOfRangeException(
                nameof(mean),
                mean,
                "A Poisson mean must be finite and not negative."
            ),
        };

    public static void Poisson(RandomStream random, ReadOnlySpan<double> means, Span<double> counts)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(counts.Length, means.Length);
        for (int i = 0; i < means.Length; i++)
        {
            counts[i] = Poisson(random, means[i]);
        }
    }

    /// <summary>
    /// Shares a whole total among the bins in proportion to the weights. The two spans must not overlap.
    /// </summary>
    public static void Multinomial(RandomStream random, double total, ReadOnlySpan<double> weights, Span<double> counts)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(counts.Length, weights.Length);

        // The counts first hold the weight from each bin onward: subtracting from the whole would lose a faint tail.
        double onward = 0;
        for (int i = weights.Length - 1; i >= 0; i--)
        {
            onward += weights[i] >= 0 ? weights[i] : double.NaN;
            counts[i] = onward;
        }

        bool isCount = double.IsInteger(total) && total >= 0;
        bool canShare = double.IsFinite(onward) && (onward != 0 || total == 0);
        if (!isCount || !canShare)
        {
            throw new ArgumentException(
                "A multinomial draw needs a whole total, and finite weights that are not negative and not all 0."
            );
        }

        for (int i = 0; i < weights.Length; i++)
        {
            counts[i] = total == 0 ? 0 : Binomial(random, total, weights[i] / counts[i]);
            total -= counts[i];
        }
    }

    private static double Binomial(RandomStream random, double trials, double p) =>
        p switch
        {
            > 0.5 => trials - Binomial(random, trials, 1 - p),
            _ when trials * p < LeastMeanForRejection => BinomialByInversion(random, trials, p),
            _ => BinomialByRejection(random, trials, p),
        };

    private static double PoissonByInversion(RandomStream random, double mean)
    {
        // P(0) ≥ 1 − μ spares most sparse bins the exponential.
        double u = random.NextDouble();
        if (u <= 1 - mean)
        {
            return 0;
        }

        double k = 0;
        double mass = Math.Exp(-mean);
        while (u > mass)
        {
            u -= mass;
            if (mass == 0)
            {
                // Rounding left u above the sum of all the masses.
                return PoissonByInversion(random, mean);
            }

            k++;
            mass *= mean / k;
        }

        return k;
    }

    private static double BinomialByInversion(RandomStream random, double trials, double p)
    {
        double u = random.NextDouble();
        if (u <= 1 - trials * p)
        {
            return 0;
        }

        double k = 0;
        double odds = p / (1 - p);
        double mass = Math.Exp(trials * SpecialFunctions.Log1p(-p));
        while (u > mass)
        {
            u -= mass;
            if (mass == 0)
            {
                return BinomialByInversion(random, trials, p);
            }

            mass *= odds * (trials - k) / (k + 1);
            k++;
        }

        return k;
    }

    // PTRS: Hörmann 1993, Insurance: Mathematics and Economics 12, 39.
    private static double PoissonByRejection(RandomStream random, double mean)
    {
        double b = 0.931 + 2.53 * Math.Sqrt(mean);
        double a = -0.059 + 0.02483 * b;
        double squeeze = 0.9277 - 3.6224 / (b - 2);
        double whole = Math.Floor(mean);
        while (true)
        {
            double u = random.NextDouble() - 0.5;
            double v = random.NextDouble();
            double edge = 0.5 - Math.Abs(u);
            double k = whole + Math.Floor((2 * a / edge + b) * u + (mean - whole) + 0.43);
            if (edge >= 0.07 && v <= squeeze)
            {
                return k;
            }

            if (k < 0)
            {
                continue;
            }

            double height = v * (1.1239 + 1.1328 / (b - 3.4)) / (a / (edge * edge) + b);
            if (Math.Log(height) <= LogPoissonMass(k, mean))
            {
                return k;
            }
        }
    }

    // BTRS: Hörmann 1993, Journal of Statistical Computation and Simulation 46, 101.
    private static double BinomialByRejection(RandomStream random, double trials, double p)
    {
        double mean = trials * p;
        double sigma = Math.Sqrt(mean * (1 - p));
        double whole = Math.Floor(mean);
        double b = 1.15 + 2.53 * sigma;
        double a = -0.0873 + 0.0248 * b + 0.01 * p;
        double squeeze = 0.92 - 4.2 / b;

        // Up to a constant, a binomial mass is the product of the Poisson masses of its successes and its failures.
        double LogMass(double k) => LogPoissonMass(k, mean) + LogPoissonMass(trials - k, trials - mean);

        while (true)
        {
            double u = random.NextDouble() - 0.5;
            double v = random.NextDouble();
            double edge = 0.5 - Math.Abs(u);
            double k = whole + Math.Floor((2 * a / edge + b) * u + (mean - whole) + 0.5);
            if (k < 0 || k > trials)
            {
                continue;
            }

            if (edge >= 0.07 && v <= squeeze)
            {
                return k;
            }

            double height = v * (2.83 + 5.1 / b) * sigma / (a / (edge * edge) + b);
            double mode = Math.Floor(mean + p);
            if (Math.Log(height) <= LogMass(k) - LogMass(mode))
            {
                return k;
            }
        }
    }

    // k ln μ − μ − ln k! cancels at large μ, so there Stirling's series is taken about k = μ (Loader 2000).
    private static double LogPoissonMass(double k, double mean)
    {
        if (k <= 170)
        {
            return k * Math.Log(mean) - mean - SpecialFunctions.FactorialLn((int)k);
        }

        double excess = k - mean;
        double stirling = (1.0 / 12 - 1 / (360 * k * k)) / k;
        return excess - k * SpecialFunctions.Log1p(excess / mean) - 0.5 * Math.Log(2 * Math.PI * k) - stirling;
    }
}
