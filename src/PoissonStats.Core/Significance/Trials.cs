using PoissonStats.Common;
using PoissonStats.Numerics;

namespace PoissonStats;

/// <summary>The chance that a fluctuation turns up somewhere among many independent trials (Bonamente 2019).</summary>
public static class Trials
{
    internal const int MaxAtLeast = 10_000;
    private const double MaxTrials = 1e100;

    /// <summary>
    /// Turns the p-value of one trial into the chance of <paramref name="atLeast"/> or more such fluctuations in all
    /// the trials.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The p-value is not above 0 and at most 1, or there are too few trials.
    /// </exception>
    public static TrialsResult FromLocal(double pValue, double trials, int atLeast = 1) =>
        FromLocal(Checked(pValue, "PValue"), trials, atLeast);

    /// <summary>Finds the p-value that one trial must reach to give a global p-value.</summary>
    /// <exception cref="ArgumentException">
    /// The p-value is not above 0 and at most 1, or there are too few trials.
    /// </exception>
    public static TrialsResult FromGlobal(double globalPValue, double trials, int atLeast = 1) =>
        FromGlobal(Checked(globalPValue, "GlobalPValue"), trials, atLeast);

    internal static TrialsResult FromLocal(Probability local, double trials, int k) =>
        Describe(local, AtLeast(local, trials, k), trials, k);

    internal static TrialsResult FromGlobal(Probability global, double trials, int k)
    {
        RequireTrials(trials, k);

        // pᵏ ≤ P ≤ (Np)ᵏ brackets the root.
        double most = global.Log / k;
        double least = most - Math.Log(trials);
        bool Reaches(double logLocal) => AtLeast(new Probability(logLocal), trials, k).Log >= global.Log;
        double log = global.Log == 0 ? 0 : Bisection.First(least, most, Reaches);
        return Describe(new Probability(log), global, trials, k);
    }

    /// <summary>P(at least k of N) = I_p(k, N − k + 1), for any real N ≥ k.</summary>
    /// <remarks>
    /// With b = N − k + 1 this is the sum over j ≥ k of (1 − p)ᵇ b(b+1)…(b+j−1) pʲ/j!, and the terms below k make up
    /// the rest of 1. All are positive, so the smaller side loses no digits. MathNet's BetaRegularized is off by 2e-3
    /// at b = 1e12, and underflows.
    /// </remarks>
    internal static Probability AtLeast(Probability local, double trials, int k)
    {
        RequireTrials(trials, k);
        if (local.Log == 0 || double.IsNegativeInfinity(local.Log))
        {
            return local;
        }

        double b = trials - k + 1;
        double term = b * local.Complement.Log;
        double fewer = double.NegativeInfinity;
        for (int j = 0; j < k; j++)
        {
            fewer = LogArithmetic.Add(fewer, term);
            term += local.Log + Math.Log((b + j) / (j + 1));
        }

        if (fewer < -Math.Log(2))
        {
            return new Probability(fewer).Complement;
        }

        double p = local.Value;
        double sum = 0;
        double ratio = 1;
        for (int j = k; ratio > 1e-20 * sum; j++)
        {
            sum += ratio;
            ratio *= p * (b + j) / (j + 1);
        }

        return new Probability(term + Math.Log(sum));
    }

    internal static Probability Checked(double pValue, string name)
    {
        Arguments.Require(
            pValue is > 0 and <= 1,
            $"{name} is {pValue}. Give a fraction above 0 and at most 1 (0.05 for 5%), "
                + $"or a sigma where it is too small to write."
        );
        return Probability.Of(pValue);
    }

    internal static void RequireTrials(double trials, int k)
    {
        Arguments.Require(k is >= 1 and <= MaxAtLeast, $"AtLeast is {k}. Give a number from 1 to {MaxAtLeast}.");
        Arguments.Require(
            trials is >= 1 and <= MaxTrials,
            $"Trials is {trials}. Give a number from 1 to {MaxTrials:0e0}."
        );
        Arguments.Require(
            trials >= k,
            $"{Plural.Of(trials, "trial")} cannot hold {k} fluctuations. Give at least as many Trials as AtLeast."
        );
    }

    // The binomial term C(N, k) pᵏ (1 − p)^(N − k).
    private static double Exactly(Probability local, double trials, int k)
    {
        double log = trials == k ? 0 : (trials - k) * local.Complement.Log;
        for (int j = 0; j < k; j++)
        {
            log += local.Log + Math.Log((trials - j) / (j + 1));
        }

        return Math.Exp(log);
    }

    private static TrialsResult Describe(Probability local, Probability global, double trials, int k) =>
        new()
        {
            PValue = local.Value,
            Log10PValue = local.Log10,
            Sigma = local.Sigma,
            Trials = trials,
            AtLeast = k,
            GlobalPValue = global.Value,
            Log10GlobalPValue = global.Log10,
            GlobalSigma = global.Sigma,
            ExactlyProbability = Exactly(local, trials, k),
            Approximation = k == 1 ? local.Value * trials : null,
            ApproximationError = k == 1 ? ShortcutError(local, global, trials) : null,
        };

    // pN/P − 1.
    private static double ShortcutError(Probability local, Probability global, double trials) =>
        Math.Max(0, Elementary.Expm1(local.Log + Math.Log(trials) - global.Log));
}
