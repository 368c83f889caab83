using PoissonStats.Common;
using PoissonStats.Data;
using PoissonStats.Goodness;
using PoissonStats.Goodness.Cash;
using PoissonStats.Goodness.Chi2;
using PoissonStats.Likelihoods;
using PoissonStats.Numerics;

namespace PoissonStats;

/// <summary>Goodness of fit by the χ² statistics of Mighell (2000).</summary>
public static class Chi2Test
{
    /// <summary>
    /// Judges the dataset's model; by default with ModifiedGamma for counts and Gaussian for anything else.
    /// </summary>
    /// <exception cref="CountDataException">The data do not suit the method.</exception>
    public static Chi2Result Run(
        CountData data,
        Chi2Method? method = null,
        int freeParameters = 0,
        double systematicFraction = 0,
        double significanceLevel = Verdicts.DefaultLevel
    )
    {
        Arguments.RequireScatter(systematicFraction);
        Arguments.RequireLevel(significanceLevel);
        Chi2Method used = method
            ?? (data.Error is null || DataChecks.HasWholeCounts(data) ? Chi2Method.ModifiedGamma : Chi2Method.Gaussian);
        Arguments.Require(
            systematicFraction == 0 || used is Chi2Method.Pearson or Chi2Method.Neyman or Chi2Method.Gaussian,
            $"Method {used} cannot allow for a systematic fraction.",
            Remedy.ChooseMethodWithScatter
        );
        double[] source = DataChecks.RequireModel(data),
            mean = BackgroundPool.TotalMean(data);
        if (used != Chi2Method.Gaussian)
        {
            DataChecks.RequirePoisson(data with { Model = mean });
        }
        else if (data.Error is null)
        {
            throw new CountDataException(
                "MissingError",
                $"{data.Place()}: method Gaussian needs an Error column. For counts, use another method."
            );
        }

        var (statistic, bins, low) = (0.0, 0, 0);
        for (int i = 0; i < data.Bins; i++)
        {
            if (mean[i] != 0 || used == Chi2Method.Gaussian)
            {
                double term = Chi2Terms.Of(
                    used,
                    data.Counts[i],
                    mean[i],
                    data.Error?[i] ?? 0,
                    systematicFraction * systematicFraction * source[i] * source[i]
                );
                statistic += double.IsFinite(term)
                    ? term
                    : throw new CountDataException(
                        "ZeroError",
                        $"{data.Place(i)}: the bin's variance is 0, or too near it to divide by. Leave the bin out, "
                            + $"or give it an error."
                    );
                bins++;
                low += mean[i] < 10 ? 1 : 0;
            }
        }

        int parameters = data.Fit?.FreeParameters ?? freeParameters,
            nu = DataChecks.DegreesOfFreedom(data, bins, parameters);
        Probability p = Tails.Chi2Upper(statistic, nu);
        return new Chi2Result(data.Name)
        {
            Method = used,
            Statistic = statistic,
            DegreesOfFreedom = nu,
            Reduced = statistic / nu,
            PValue = p.Value,
            Log10PValue = p.Log10,
            Sigma = p.Sigma,
            Verdict = Verdicts.Of(p.Value, nu, significanceLevel),
            Warning = CashCaveats.Join(
                data,
                [.. Caveats(data, used, parameters, (double)low / bins, mean), .. CashCaveats.OfBins(data)]
            ),
        };
    }

    private static IEnumerable<string> Caveats(
        CountData data,
        Chi2Method method,
        int parameters,
        double lowShare,
        double[] mean
    )
    {
        // The modified χ²γ keeps its mean and variance at any level, but a fit takes most of that variance away below 1
        // count.
        bool tooLow = method switch
        {
            Chi2Method.Gaussian => lowShare > 0.2 && DataChecks.HasWholeCounts(data),
            Chi2Method.ModifiedGamma => data.TotalCounts < 30
                || (parameters > 0 && 5 * mean.Count(value => value < 1) > mean.Length),
            _ => lowShare > 0.2,
        };
        if (tooLow)
        {
            yield return Advice.After(
                $"The counts are too low for method {method} to keep its stated rate.",
                Remedy.JudgeByC
            );
        }

        if (data.Fit?.Statistic == FitStatistic.Chi2 && method != Chi2Method.Gaussian)
        {
            yield return Advice.After($"The fit minimised the Gaussian χ², not {method}.", Remedy.JudgeByGaussian);
        }
    }
}
