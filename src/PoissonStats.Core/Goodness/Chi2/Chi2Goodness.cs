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
    // A shift of χ² by this many standard deviations turns 5% of false alarms into 6%.
    private const double MostDrift = 0.08;

    /// <summary>
    /// Judges the dataset's model; by default with ModifiedGamma for counts, ModifiedPearson for counts on a background
    /// with errors, and Gaussian for anything else.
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
        data = method is null or Chi2Method.Gaussian ? AsFitted(data) : data;
        Chi2Method used = method ?? DefaultMethod(data);
        Arguments.Require(
            systematicFraction == 0 || used is Chi2Method.Pearson or Chi2Method.Neyman or Chi2Method.Gaussian,
            $"Method {used} cannot allow for a systematic fraction.",
            Remedy.ChooseMethodWithScatter
        );
        if (data.BackgroundError is not null && used is Chi2Method.Gamma or Chi2Method.ModifiedGamma)
        {
            throw new CountDataException(
                "WrongMethod",
                $"{data.Place()}: method {used} cannot allow for the errors of the background.",
                Remedy.OmitChi2Method
            );
        }

        double[] source = DataChecks.RequireModel(data);
        double[] mean = BackgroundPool.TotalMean(data);
        if (used != Chi2Method.Gaussian)
        {
            Residuals.RequireCounts(data, mean);
        }
        else if (data.Error is null)
        {
            throw new CountDataException(
                "MissingError",
                $"{data.Place()}: method Gaussian needs an Error column. For counts, use another method."
            );
        }

        var (statistic, bins, lowBins) = Sum(data, used, source, mean, systematicFraction);
        int parameters = data.Fit?.FreeParameters ?? freeParameters;
        int nu = DataChecks.DegreesOfFreedom(data, bins, parameters);
        IEnumerable<string> caveats = Caveats(data, used, parameters, (double)lowBins / bins, mean);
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
            Warning = CashCaveats.Join(data, [.. caveats, .. CashCaveats.OfBins(data)]),
        };
    }

    // A fit with guessed variances is judged by those, on its net counts, as it would have been published.
    private static CountData AsFitted(CountData data)
    {
        if (CountChi2Likelihood.OfFit(data) is not { } guessed)
        {
            return data;
        }

        return data.WithoutBackground() with
        {
            Counts = guessed.Net,
            Error = Array.ConvertAll(guessed.Variance(data.Model!), Math.Sqrt),
            Origin = (data.Origin ?? new("Arrays")) with { HasOwnErrors = true },
            Fit = data.Fit! with { Warning = $"{data.Fit.Warning} {guessed.Warning}".Trim() },
        };
    }

    private static Chi2Method DefaultMethod(CountData data) =>
        data switch
        {
            _ when Residuals.TakesErrors(data) => Chi2Method.Gaussian,
            { BackgroundError: not null } => Chi2Method.ModifiedPearson,
            _ => Chi2Method.ModifiedGamma,
        };

    // The scatter is a fraction of the source alone, and the mean includes the background.
    private static (double Statistic, int Bins, int LowBins) Sum(
        CountData data,
        Chi2Method method,
        double[] source,
        double[] mean,
        double fraction
    )
    {
        double statistic = 0;
        int bins = 0;
        int lowBins = 0;
        var estimate = CountLikelihood.Of(data) as PgLikelihood;
        for (int i = 0; i < data.Bins; i++)
        {
            double noise = estimate?.BackgroundVariance(i) ?? 0;
            if (mean[i] == 0 && noise == 0 && method != Chi2Method.Gaussian)
            {
                continue;
            }

            double extraVariance = (fraction * fraction * source[i] * source[i]) + noise;
            double term =
                method == Chi2Method.Likelihood && estimate is not null
                    ? estimate.InBin(i, source[i]).Statistic
                    : Chi2Terms.Of(method, data.Counts[i], mean[i], data.Error?[i] ?? 0, extraVariance);
            if (!double.IsFinite(term))
            {
                throw new CountDataException(
                    "ZeroError",
                    $"{data.Place(i)}: the bin's variance is 0, or too near it to divide by. "
                        + $"Leave the bin out, or give it an error."
                );
            }

            statistic += term;
            bins++;
            lowBins += mean[i] < 10 ? 1 : 0;
        }

        return (statistic, bins, lowBins);
    }

    // A term's mean is 1 + k/μ, with k = 2 for variances from the counts and 1/6 for C. Over many bins that adds up,
    // here in standard deviations of χ².
    private static double Drift(CountData data, Chi2Method method, double[] mean)
    {
        double k = method switch
        {
            Chi2Method.Neyman => 2,
            Chi2Method.Gaussian when DataChecks.HasWholeCounts(data) && !data.NeedsChi2() => 2,
            Chi2Method.Likelihood => 1.0 / 6,
            _ => 0,
        };
        return k == 0 ? 0 : mean.Sum(value => value > 0 ? k / Math.Max(value, 1) : 0) / Math.Sqrt(2.0 * mean.Length);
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
        bool IsSparseFit() => parameters > 0 && 5 * mean.Count(value => value < 1) > mean.Length;

        bool tooLow = method switch
        {
            Chi2Method.Gaussian => lowShare > 0.2 && DataChecks.HasWholeCounts(data) && !data.NeedsChi2(),
            Chi2Method.ModifiedGamma => data.TotalCounts < 30 || IsSparseFit(),
            _ => lowShare > 0.2,
        };
        if (tooLow || Drift(data, method, mean) > MostDrift)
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
