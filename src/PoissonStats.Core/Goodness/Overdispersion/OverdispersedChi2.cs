using MathNet.Numerics;
using PoissonStats.Common;
using PoissonStats.Data;
using PoissonStats.Numerics;

namespace PoissonStats;

/// <summary>B(ν, σ²): χ²(ν) plus an independent normal of mean 0 and standard deviation σ (Bonamente 2023).</summary>
public static class OverdispersedChi2
{
    // The logarithm of the χ² density holds terms of size ν ln ν, whose rounding must stay below 1e-6.
    internal const int MaxDegreesOfFreedom = 100_000_000;
    internal const double MaxSigma = 1e12;
    internal const double MaxStatistic = 1e15;

    /// <summary>Gives the p-value and the density of a statistic.</summary>
    /// <exception cref="ArgumentException">An argument is outside its range.</exception>
    public static OverdispersedChi2Result Evaluate(double statistic, int degreesOfFreedom, double systematicSigma)
    {
        RequireShape(degreesOfFreedom, systematicSigma);
        Arguments.Require(
            Math.Abs(statistic) <= MaxStatistic,
            $"Statistic is {statistic}. Its size may be at most {MaxStatistic:0e0}."
        );
        Probability p = Upper(statistic, degreesOfFreedom, systematicSigma);
        double density = Math.Exp(LogDensity(statistic, degreesOfFreedom, systematicSigma));
        double z = (statistic - degreesOfFreedom) / Spread(degreesOfFreedom, systematicSigma);
        return new OverdispersedChi2Result
        {
            Statistic = statistic,
            DegreesOfFreedom = degreesOfFreedom,
            SystematicSigma = systematicSigma,
            PValue = p.Value,
            Log10PValue = p.Log10,
            Sigma = p.Sigma,
            Density = double.IsFinite(density) ? density : null,
            NormalPValue = Tails.NormalUpper(z).Value,
            PlainPValue = Upper(statistic, degreesOfFreedom, 0).Value,
        };
    }

    /// <summary>Solves for the statistic that is not exceeded with probability <paramref name="confidence"/>.</summary>
    /// <exception cref="ArgumentException">An argument is outside its range.</exception>
    public static OverdispersedChi2Result CriticalValue(double confidence, int degreesOfFreedom, double systematicSigma)
    {
        RequireShape(degreesOfFreedom, systematicSigma);
        Arguments.RequireFraction(confidence, "Confidence");

        double target = SpecialFunctions.Log1p(-confidence);
        bool IsBeyond(double x) => Upper(x, degreesOfFreedom, systematicSigma).Log <= target;

        // No double confidence lies further than 100 standard deviations from the mean.
        double reach = 100 * Spread(degreesOfFreedom, systematicSigma);
        double statistic = Bisection.First(degreesOfFreedom - reach, degreesOfFreedom + reach, IsBeyond);
        return Evaluate(statistic, degreesOfFreedom, systematicSigma);
    }

    /// <summary>σ = 2f√(counts), for a fractional systematic error f on the counts under a line (eq. 26).</summary>
    /// <exception cref="ArgumentException">The fraction is outside 0 to 1, or the counts are negative.</exception>
    public static double SigmaOf(double systematicFraction, double lineCounts)
    {
        Arguments.RequireScatter(systematicFraction);
        Arguments.Require(
            lineCounts is >= 0 and <= DataChecks.MaxCounts,
            $"LineCounts is {lineCounts}. Give a number from 0 to {DataChecks.MaxCounts:0e0}."
        );
        return 2 * systematicFraction * Math.Sqrt(lineCounts);
    }

    /// <summary>P(B ≥ x), from whichever tail is the smaller.</summary>
    internal static Probability Upper(double x, int dof, double sigma)
    {
        if (IsPlain(x, sigma))
        {
            return Tails.Chi2Upper(x, dof);
        }

        return x >= dof
            ? new Probability(Convolve(x, dof, t => Tails.NormalUpper((x - t) / sigma).Log))
            : new Probability(Convolve(x, dof, t => Tails.NormalUpper((t - x) / sigma).Log)).Complement;
    }

    private static double LogDensity(double x, int dof, double sigma)
    {
        if (IsPlain(x, sigma))
        {
            return x < 0 ? double.NegativeInfinity : LogNorm(dof) + LogPower(x, (dof / 2.0) - 1) - (x / 2);
        }

        double LogGaussian(double t) => -0.5 * Math.Pow((x - t) / sigma, 2);
        return Convolve(x, dof, LogGaussian) - Math.Log(sigma * Constants.Sqrt2Pi);
    }

    // A normal this narrow changes nothing, and x − t could not resolve it.
    private static bool IsPlain(double x, double sigma) => sigma <= Math.Max(1e-9 * Math.Abs(x), 1e-100);

    // ln ∫ χ²(t) kernel(t) dt. With t = u² the pole of χ²(1) goes, and a log-concave kernel leaves one peak.
    private static double Convolve(double x, int dof, Func<double, double> logKernel)
    {
        double LogIntegrand(double u) => LogPower(u, dof - 1) - (u * u / 2) + logKernel(u * u);

        double logIntegral = LogArithmetic.Integral(LogIntegrand, Math.Sqrt(Math.Max(x, dof)));
        return Math.Log(2) + LogNorm(dof) + logIntegral;
    }

    private static double LogNorm(int dof) => -(dof / 2.0 * Math.Log(2)) - SpecialFunctions.GammaLn(dof / 2.0);

    private static double LogPower(double x, double power) => power == 0 ? 0 : power * Math.Log(x);

    private static double Spread(int dof, double sigma) => Math.Sqrt((2.0 * dof) + (sigma * sigma));

    private static void RequireShape(int dof, double sigma)
    {
        Arguments.Require(
            dof is >= 1 and <= MaxDegreesOfFreedom,
            $"DegreesOfFreedom is {dof}. Give a number from 1 to {MaxDegreesOfFreedom:0e0}."
        );
        Arguments.Require(
            sigma is >= 0 and <= MaxSigma,
            $"SystematicSigma is {sigma}. Give a number from 0 to {MaxSigma:0e0}."
        );
    }
}
