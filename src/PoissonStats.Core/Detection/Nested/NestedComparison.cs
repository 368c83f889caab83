using PoissonStats.Common;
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
        double deltaC = Statistic(baseline) - Statistic(alternative);
        var difference = new ModelDifference([baseline], [alternative], poisson: true);
        return Describe(
            baseline.Name,
            difference,
            deltaC,
            extraParameters,
            options,
            [
                .. FitWarnings([baseline, alternative]),
                .. CashCaveats.OfFit(baseline),
                .. CashCaveats.OfFit(alternative),
            ],
            null
        );

        static double Statistic(CountData data)
        {
            CountLikelihood likelihood = CountLikelihood.Of(data);
            return likelihood.Value(likelihood.RequireModel());
        }
    }

    /// <summary>Compares two fits of the same data.</summary>
    /// <exception cref="CountDataException">The data or the statistics differ, or a fit did not converge.</exception>
    public static ComparisonResult Run(CountFit baseline, CountFit alternative, ComparisonOptions? options = null)
    {
        options ??= new ComparisonOptions();
        options.Check();
        IReadOnlyList<CountData> small = baseline.Datasets(),
            large = alternative.Datasets();
        if (baseline.FitStatistic != alternative.FitStatistic)
        {
            throw new CountDataException(
                "DifferentData",
                $"{baseline.Name}: one fit used {baseline.FitStatistic} and the other {alternative.FitStatistic}. "
                    + $"Fit both alike."
            );
        }

        RequireSameData(small, large);
        double deltaC = baseline.Statistic - alternative.Statistic;
        List<string> caveats = options.Simulations is null
            ? [.. Caveats(baseline, alternative), .. FitWarnings([.. small, .. large])]
            : [.. FitWarnings(small)];
        var difference = new ModelDifference(small, large, poisson: baseline.FitStatistic != FitStatistic.Chi2);
        int extra = alternative.FreeParameters - baseline.FreeParameters;
        return Describe(baseline.Name, difference, deltaC, extra, options, caveats, () =>
            ComparisonSimulation.Run(baseline, alternative, options)
        );
    }

    private static void RequireSameData(IReadOnlyList<CountData> small, IReadOnlyList<CountData> large)
    {
        static bool Same(double[]? a, double[]? b) => a.AsSpan().SequenceEqual(b);
        if (
            small.Count != large.Count
            || !small
                .Zip(large, (a, b) =>
                    Same(a.Counts, b.Counts)
                    && Same(a.Low, b.Low)
                    && Same(a.Error, b.Error)
                    && Same(a.BackgroundCounts, b.BackgroundCounts)
                    && Same(a.BackgroundScale, b.BackgroundScale)
                )
                .All(same => same)
        )
        {
            throw new CountDataException(
                "DifferentData",
                $"{small[0].Place()} and {large[0].Place()} differ in counts, bins or background, "
                    + $"so their statistics cannot be compared. Fit both models to one dataset."
            );
        }
    }

    private static IEnumerable<string> FitWarnings(IEnumerable<CountData> datasets) =>
        datasets.Select(data => data.Fit?.Warning).OfType<string>();

    private static IEnumerable<string> Caveats(int draws, int failed, int hits)
    {
        if (hits == 0)
        {
            yield return $"None of {draws} draws improved as much as the data, so the p-value is an upper limit.";
        }

        if (failed > 0.02 * draws)
        {
            yield return $"The p-value leaves out {Plural.Of(failed, "draw")} that could not be refitted.";
        }
    }

    private static IEnumerable<string> Caveats(CountFit baseline, CountFit alternative)
    {
        static string[] Free(CountFit fit) =>
            [
                .. fit
                    .Parameters.Where(parameter => !parameter.Frozen && !parameter.Linked)
                    .Select(parameter => parameter.Name),
            ];
        static string Component(string parameter) => parameter.Split('.')[0];
        static IEnumerable<string> Components(CountFit fit) =>
            fit.Parameters.Select(parameter => parameter.Name).Where(name => name.Contains('.')).Select(Component);
        string[] extra = [.. Free(alternative).Except(Free(baseline))],
            added = [.. Components(alternative).Except(Components(baseline))];
        if (Components(baseline).Except(Components(alternative)).Any())
        {
            yield return Advice.After(
                "The baseline has a component that the alternative lacks. "
                    + "χ² holds only if it is a special case of the alternative, inside that one's limits.",
                Remedy.SimulateUnlessNested
            );
        }

        // Only a line's norm can take either sign; every other component vanishes at a limit, where its shape has no
        // meaning.
        bool CanVanishInside(string name) =>
            name.EndsWith(".Norm", StringComparison.Ordinal)
            && (
                name.StartsWith("gaussian", StringComparison.Ordinal)
                || name.StartsWith("lorentz", StringComparison.Ordinal)
            );
        if (
            extra.Any(name => added.Contains(Component(name)) && !CanVanishInside(name))
            || alternative.Parameters.Any(parameter => parameter.AtLimit && extra.Contains(parameter.Name))
        )
        {
            yield return Advice.After(
                "χ² does not hold here: the baseline lies on a limit of the new parameters, "
                    + "or the new component's position or shape is free.",
                Remedy.SimulateOrScan
            );
        }
    }

    private static ComparisonResult Describe(
        string name,
        ModelDifference difference,
        double deltaC,
        int extra,
        ComparisonOptions options,
        List<string> caveats,
        Func<List<double>>? simulate
    )
    {
        Arguments.Require(
            extra > 0,
            $"The alternative must have more free parameters than the baseline, but has {extra} more. "
                + $"Are the two swapped?"
        );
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

        List<double>? draws = options.Simulations is null ? null : simulate!();
        int hits = draws?.Count(draw => draw >= deltaC - Rounding) ?? 0;
        caveats.AddRange(
            draws is null ? difference.Caveats() : Caveats(draws.Count, options.Simulations!.Value - draws.Count, hits)
        );
        double f = options.SystematicFraction;
        Probability p = draws is null
            ? Tails.Chi2Upper(deltaC / difference.Inflation(f), extra)
            : Probability.Of((hits + 1.0) / (draws.Count + 1));
        Probability global = Trials.AtLeast(p, options.Trials, 1);
        return new ComparisonResult(name)
        {
            DeltaC = deltaC,
            ExtraParameters = extra,
            PlainPValue = Tails.Chi2Upper(deltaC, extra).Value,
            OverdispersedPValue = OverdispersedChi2
                .Upper(deltaC, extra, 2 * f * Math.Sqrt(difference.LineCounts))
                .Value,
            PValue = p.Value,
            Log10PValue = p.Log10,
            Sigma = p.Sigma,
            IsUpperBound = draws is not null && hits == 0,
            Simulations = draws?.Count,
            Trials = options.Trials,
            GlobalPValue = global.Value,
            GlobalSigma = global.Sigma,
            Warning = caveats.Count == 0 ? null : $"{name}: {string.Join(' ', caveats.Distinct())}",
        };
    }
}
