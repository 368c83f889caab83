using PoissonStats.Common;
using PoissonStats.Numerics;
using PoissonStats.Significance;
using static PoissonStats.Common.Text;

namespace PoissonStats;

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
            ? PoissonMean.Of(values)
            : Gaussian(values, uncertainties, method);
        return merged with { Method = method, Measurements = values.Length };
    }

    internal static void RequireEqualLengths(double[] values, double[] errors)
    {
        if (values.Length != errors.Length)
        {
            string given = Plural.Of(errors.Length, "value");
            throw new CountDataException(
                "UnequalLengths",
                $"Uncertainty has {given}, but Value has {values.Length}. Give one for each."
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
        return AgainstZero(mean, 1 / Math.Sqrt(weight)) with { Warning = Disagreement(chi2, values.Length - 1) };
    }

    private static string? Disagreement(double chi2, int degreesOfFreedom)
    {
        if (degreesOfFreedom == 0 || Tails.Chi2Upper(chi2, degreesOfFreedom).Value >= DisagreementLevel)
        {
            return null;
        }

        string degrees = Plural.Of(degreesOfFreedom, "degree");
        return Invariant(
            $"The measurements disagree (chi-square {chi2:G4} for {degrees} of freedom), "
                + $"so the uncertainty of their mean is too small."
        );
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

    private static void RequireMeasurements(double[] values, double[] errors)
    {
        RequireEqualLengths(values, errors);
        for (int i = 0; i < values.Length; i++)
        {
            bool withinLimits = Math.Abs(values[i]) <= Largest && errors[i] is >= Smallest and <= Largest;
            if (!withinLimits)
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
