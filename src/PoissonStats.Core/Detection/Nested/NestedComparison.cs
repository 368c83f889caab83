using PoissonStats.Common;
using PoissonStats.Data;
using PoissonStats.Detection.Nested;
using PoissonStats.Goodness.Cash;
using PoissonStats.Likelihoods;
using PoissonStats.Numerics;

namespace PoissonStats;

/// <summary>The ΔC test of a model against a larger one that contains it (Bonamente 2023, section 3).</summary>
public static class NestedComparison
{
    private const double Rounding = 1e-3;

    /// <summary>
    /// Compares two models of the same counts, of which the second has this many more fitted parameters.
    /// </summary>
    /// <exception cref="CountDataException">The counts differ, or are not Poisson.</exception>
    public static ComparisonResult Run(
        CountData baseline,
        CountData alternative,
        int extraParameters,
        ComparisonOptions? options = null
    )
    {
        options ??= new ComparisonOptions();
        options.Check();
        Arguments.Require(
            options.Simulations is null,
            $"Simulations need two fits, since each draw is fitted with both models."
        );
        RequireSameData([baseline], [alternative]);
        RequireSameStatistic(baseline, alternative);
        double deltaC = Statistic(baseline) - Statistic(alternative);
        var difference = new ModelDifference([baseline], [alternative], StatisticOf(baseline));
        List<string> caveats = [.. ComparisonCaveats.OfFits([baseline, alternative])];
        if (!baseline.NeedsChi2())
        {
            caveats.AddRange([.. CashCaveats.OfFit(baseline), .. CashCaveats.OfFit(alternative)]);
        }

        RequireMoreParameters(extraParameters);
        return Describe(baseline.Name, difference, deltaC, extraParameters, options, caveats, draws: null);
    }

    /// <summary>Compares two fits of the same data.</summary>
    /// <exception cref="CountDataException">The data or the statistics differ, or a fit did not converge.</exception>
    public static ComparisonResult Run(CountFit baseline, CountFit alternative, ComparisonOptions? options = null)
    {
        options ??= new ComparisonOptions();
        options.Check();
        IReadOnlyList<CountData> small = baseline.Datasets();
        IReadOnlyList<CountData> large = alternative.Datasets();
        foreach ((CountData one, CountData other) in small.Zip(large))
        {
            RequireSameStatistic(one, other);
        }

        RequireSameData(small, large);
        double deltaC = baseline.Statistic - alternative.Statistic;
        var difference = new ModelDifference(small, large, baseline.FitStatistic);
        int extra = alternative.FreeParameters - baseline.FreeParameters;
        RequireMoreParameters(extra);

        bool simulate = options.Simulations is not null;
        List<double>? draws = simulate ? ComparisonSimulation.Run(baseline, alternative, options) : null;
        List<string> caveats = simulate
            ? [.. ComparisonCaveats.OfWholeFits(baseline)]
            :
            [
                .. new Nesting(baseline, alternative).Caveats(),
                .. ComparisonCaveats.OfWholeFits(baseline, alternative),
            ];
        return Describe(baseline.Name, difference, deltaC, extra, options, caveats, draws);
    }

    // The difference follows χ² only in the statistic that both models minimise.
    private static FitStatistic StatisticOf(CountData data) =>
        data.Fit?.Statistic switch
        {
            FitStatistic.Chi2 when data.NeedsChi2() => FitStatistic.Chi2,
            FitStatistic.ShiftedPoisson when CountLikelihood.Of(data).HasBackground => FitStatistic.ShiftedPoisson,
            _ => CountLikelihood.Of(data).Statistic,
        };

    private static double Statistic(CountData data)
    {
        double[] model = data.NeedsChi2() ? data.Model! : CountLikelihood.Of(data).RequireModel();
        return Likelihood.Of(StatisticOf(data), data).Value(model);
    }

    private static void RequireSameStatistic(CountData baseline, CountData alternative)
    {
        static string Described(CountData data) =>
            data switch
            {
                { Region: { } region } => $"a model of the background with the response {region.Choice}",
                _ when CountChi2Likelihood.OfFit(data) is { } guessed => $"Chi2 with the variance {guessed.Guess}",
                _ => $"{StatisticOf(data)}",
            };

        (string name, string one, string other) = (baseline.Name, Described(baseline), Described(alternative));
        if (one != other)
        {
            throw new CountDataException(
                "DifferentData",
                $"{name}: one fit used {one} and the other {other}. Fit both alike."
            );
        }
    }

    private static void RequireMoreParameters(int extra) =>
        Arguments.Require(
            extra > 0,
            $"The alternative must have more free parameters than the baseline, but has {extra} more. "
                + $"Swap them; or if neither holds the other, compare the AIC or BIC of the fits."
        );

    private static void RequireSameData(IReadOnlyList<CountData> small, IReadOnlyList<CountData> large)
    {
        if (small.Count != large.Count || small.Zip(large, HaveSameMeasurements).Contains(false))
        {
            throw new CountDataException(
                "DifferentData",
                $"{small[0].Place()} and {large[0].Place()} differ in counts, bins or background, "
                    + $"so their statistics cannot be compared. Fit both models to one dataset."
            );
        }
    }

    private static bool HaveSameMeasurements(CountData a, CountData b)
    {
        static bool Same(double[]? one, double[]? other) => one.AsSpan().SequenceEqual(other);

        return Same(a.Counts, b.Counts)
            && Same(a.Low, b.Low)
            && Same(a.Error, b.Error)
            && Same(a.BackgroundCounts, b.BackgroundCounts)
            && Same(a.BackgroundError, b.BackgroundError)
            && Same(a.BackgroundScale, b.BackgroundScale);
    }

    private static ComparisonResult Describe(
        string name,
        ModelDifference difference,
        double deltaC,
        int extra,
        ComparisonOptions options,
        List<string> caveats,
        List<double>? draws
    )
    {
        if (deltaC < -Rounding)
        {
            caveats.Add(
                Advice.After(
                    $"The larger model fits worse, by {-deltaC:G4}: it missed its minimum or does not contain the "
                        + $"baseline.",
                    Remedy.RefitFromStart
                )
            );
        }

        double f = options.SystematicFraction;
        Probability p;
        bool isUpperBound = false;
        if (draws is null)
        {
            p = Tails.Chi2Upper(deltaC / difference.Inflation(f), extra);
            caveats.AddRange(difference.Caveats());
        }
        else
        {
            int hits = draws.Count(draw => draw >= deltaC - Rounding);
            int failed = options.Simulations!.Value - draws.Count;
            p = Probability.Of((hits + 1.0) / (draws.Count + 1));
            isUpperBound = hits == 0;
            caveats.AddRange(ComparisonCaveats.OfDraws(draws.Count, failed, hits));
        }

        double systematicSigma = 2 * f * Math.Sqrt(difference.LineCounts);
        string warning = string.Join(' ', caveats.Distinct());
        Probability global = Trials.AtLeast(p, options.Trials, 1);
        return new ComparisonResult(name)
        {
            DeltaC = deltaC,
            ExtraParameters = extra,
            PlainPValue = Tails.Chi2Upper(deltaC, extra).Value,
            OverdispersedPValue = OverdispersedChi2.Upper(deltaC, extra, systematicSigma).Value,
            PValue = p.Value,
            Log10PValue = p.Log10,
            Sigma = p.Sigma,
            IsUpperBound = isUpperBound,
            Simulations = draws?.Count,
            Trials = options.Trials,
            GlobalPValue = global.Value,
            GlobalSigma = global.Sigma,
            Warning = caveats.Count == 0 ? null : $"{name}: {warning}",
        };
    }
}
