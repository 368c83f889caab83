using PoissonStats.Common;
using PoissonStats.Data;
using PoissonStats.Numerics;
using static PoissonStats.Common.Text;

namespace PoissonStats;

/// <summary>How independent measurements are combined.</summary>
public enum MergeMethod
{
    /// <summary>The sum, with the uncertainties added in quadrature.</summary>
    Sum,

    /// <summary>The mean, weighted by the inverse variances.</summary>
    WeightedMean,

    /// <summary>The weighted mean of Poisson counts (Mighell 2000, section 1).</summary>
    PoissonMean,
}

/// <summary>Combines independent measurements.</summary>
public static class Measurements
{
    // Squares and ratios of numbers within these limits neither overflow nor underflow.
    private const double Smallest = 1e-70;
    private const double Largest = 1e70;
    private const double DisagreementLevel = 0.01;

    /// <summary>
    /// Combines values with their standard errors or, for <see cref="MergeMethod.PoissonMean"/>, counts without any.
    /// </summary>
    /// <exception cref="CountDataException">A measurement is missing or cannot be.</exception>
    public static MergedMeasurement Merge(
        double[] values,
        double[]? uncertainties,
        MergeMethod method = MergeMethod.Sum
    )
    {
        if (values.Length == 0)
        {
            throw new CountDataException("NoMeasurements", $"There are no measurements to merge.");
        }

        bool counts = method == MergeMethod.PoissonMean;
        Arguments.Require(
            !counts || uncertainties is null,
            $"PoissonMean takes counts alone. Leave out Uncertainty, or choose WeightedMean."
        );
        Arguments.Require(
            counts || uncertainties is not null,
            $"{method} needs an Uncertainty for each value. For raw counts, choose PoissonMean."
        );
        MergedMeasurement merged = uncertainties is null
            ? PoissonMean(values)
            : Gaussian(values, uncertainties, method);
        return merged with { Method = method, Measurements = values.Length };
    }

    internal static void RequireEqualLengths(double[] values, double[] errors)
    {
        if (values.Length != errors.Length)
        {
            throw new CountDataException(
                "UnequalLengths",
                $"Uncertainty has {Plural.Of(errors.Length, "value")}, but Value has {values.Length}. "
                    + $"Give one for each."
            );
        }
    }

    private static MergedMeasurement Gaussian(double[] values, double[] errors, MergeMethod method)
    {
        RequireMeasurements(values, errors);
        if (method == MergeMethod.Sum)
        {
            return AgainstZero(values.Sum(), Math.Sqrt(errors.Sum(error => error * error)));
        }

        double weight = errors.Sum(error => 1 / (error * error));
        double mean = values.Zip(errors, (value, error) => value / (error * error)).Sum() / weight;
        double chi2 = values.Zip(errors, (value, error) => Math.Pow((value - mean) / error, 2)).Sum();
        bool agree = values.Length == 1 || Tails.Chi2Upper(chi2, values.Length - 1).Value >= DisagreementLevel;
        return AgainstZero(mean, 1 / Math.Sqrt(weight)) with
        {
            Warning = agree
                ? null
                : Invariant(
                    $"The measurements disagree (chi-square {chi2:G4} for {Plural.Of(values.Length - 1, "degree")} of "
                        + $"freedom), so the uncertainty of their mean is too small."
                ),
        };
    }

    private static MergedMeasurement AgainstZero(double value, double uncertainty)
    {
        double sigma = Math.Abs(value) / uncertainty;
        Probability p = Probability.FromSigma(sigma);
        return new MergedMeasurement
        {
            Value = value,
            Uncertainty = uncertainty,
            PValue = p.Value,
            Log10PValue = p.Log10,
            Sigma = sigma,
        };
    }

    // Σ (n + min(n, 1))/(n + 1) over Σ 1/(n + 1). The upper sum is the number of values above 0.
    private static MergedMeasurement PoissonMean(double[] counts)
    {
        int bad = Array.FindIndex(counts, n => !DataChecks.IsCount(n));
        if (bad >= 0)
        {
            throw new CountDataException(
                "NotCounts",
                $"Measurement {bad + 1} is {counts[bad]}. PoissonMean needs raw counts: "
                    + $"whole numbers from 0 to {DataChecks.MaxCounts:0e0}."
            );
        }

        double mean = counts.Count(n => n > 0) / counts.Sum(n => 1 / (n + 1));
        if (mean == 0)
        {
            return new MergedMeasurement
            {
                Uncertainty = PoissonInterval.AtSigma(0).Upper / counts.Length,
                Warning = "All counts are 0, so the uncertainty is the 1 sigma upper limit on the mean.",
            };
        }

        // The weights favour low values, which biases the mean of a few values, or of values with different means.
        double plain = counts.Average(),
            uncertainty = Math.Sqrt(PoissonMeanVariance(mean) / counts.Length);
        return new MergedMeasurement
        {
            Value = mean,
            Uncertainty = uncertainty,
            Warning =
                Math.Abs(mean - plain) <= 3 * uncertainty
                    ? null
                    : Invariant(
                        $"The weighted mean is far from the plain average ({plain:G6}): "
                            + $"these counts do not seem to share one Poisson mean."
                    ),
        };
    }

    // N times the variance, by the delta method: E ψ² / (E w)², with w = 1/(n + 1) and ψ = min(n, 1) − μw.
    // The usual 1/Σw holds only at high counts: at μ = 0.01 it is a hundred times too large.
    private static double PoissonMeanVariance(double mean)
    {
        if (mean > 500)
        {
            return mean + 2 + (6 / mean);
        }

        double chance = Math.Exp(-mean),
            squares = 0,
            weight = 0;
        for (int n = 0; n < (2 * mean) + 40; n++)
        {
            squares += chance * Math.Pow(Math.Min(n, 1) - (mean / (n + 1)), 2);
            weight += chance / (n + 1);
            chance *= mean / (n + 1);
        }

        return squares / (weight * weight);
    }

    private static void RequireMeasurements(double[] values, double[] errors)
    {
        RequireEqualLengths(values, errors);
        for (int i = 0; i < values.Length; i++)
        {
            if (!(Math.Abs(values[i]) <= Largest && errors[i] is >= Smallest and <= Largest))
            {
                throw new CountDataException(
                    "BadMeasurement",
                    $"Measurement {i + 1} is {values[i]} ± {errors[i]}. The uncertainty must be above 0 (from "
                        + $"{Smallest:0e0}), and neither number larger than {Largest:0e0}."
                );
            }
        }
    }
}
