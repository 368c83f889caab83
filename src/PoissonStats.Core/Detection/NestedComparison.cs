namespace PoissonStats;

/// <summary>The ΔC test of a model against a larger one that contains it (Bonamente 2023, section 3).</summary>
public static class NestedComparison
{
    private const double Rounding = 1e-3;

    /// <summary>Compares two models of the same counts, of which the second has this many more fitted parameters.</summary>
    /// <exception cref="CountDataException">The counts differ, or are not Poisson.</exception>
    public static ComparisonResult Run(CountData baseline, CountData alternative, int extraParameters, ComparisonOptions? options = null)
    {
        options ??= new ComparisonOptions();
        Arguments.Require(options.Simulations is null, $"Simulations need two fits, since each draw is fitted with both models.");
        RequireSameData([baseline], [alternative]);
        return Describe([baseline], [alternative], Statistic(baseline) - Statistic(alternative), extraParameters, options, [], null);

        static double Statistic(CountData data)
        {
            data.RequireCounts();
            return CashTest.Statistic(data);
        }
    }

    /// <summary>Compares two fits of the same data.</summary>
    /// <exception cref="CountDataException">The data or the statistics differ, or a fit did not converge.</exception>
    public static ComparisonResult Run(CountFit baseline, CountFit alternative, ComparisonOptions? options = null)
    {
        options ??= new ComparisonOptions();
        IReadOnlyList<CountData> small = ((IHasDatasets)baseline).Datasets(), large = ((IHasDatasets)alternative).Datasets();
        if (baseline.FitStatistic != alternative.FitStatistic)
        {
            throw new CountDataException("DifferentData", $"{baseline.Name}: one fit used {baseline.FitStatistic} and the other {alternative.FitStatistic}. Fit both alike.");
        }

        RequireSameData(small, large);
        double deltaC = baseline.Statistic - alternative.Statistic;
        List<string> caveats = [.. Caveats(baseline, alternative, simulated: options.Simulations is not null)];
        return Describe(small, large, deltaC, alternative.FreeParameters - baseline.FreeParameters, options, caveats, () => Simulate(baseline, alternative, options));
    }

    private static void RequireSameData(IReadOnlyList<CountData> small, IReadOnlyList<CountData> large)
    {
        static bool Same(double[]? a, double[]? b) => a.AsSpan().SequenceEqual(b);
        if (small.Count != large.Count || !small.Zip(large, (a, b) =>
            Same(a.Counts, b.Counts) && Same(a.Low, b.Low) && Same(a.Error, b.Error) && Same(a.BackgroundCounts, b.BackgroundCounts) && Same(a.BackgroundScale, b.BackgroundScale)).All(same => same))
        {
            throw new CountDataException("DifferentData", $"{small[0].Place()} and {large[0].Place()} differ in counts, bins or background, so their statistics cannot be compared. Fit both models to one dataset.");
        }
    }

    private static IEnumerable<string> Caveats(CountFit baseline, CountFit alternative, bool simulated)
    {
        static string[] Free(CountFit fit) => [.. fit.Parameters.Where(parameter => !parameter.Frozen && !parameter.Linked).Select(parameter => parameter.Name)];
        static string Component(string parameter) => parameter.Split('.')[0];
        static IEnumerable<string> Components(CountFit fit) => fit.Parameters.Select(parameter => parameter.Name).Where(name => name.Contains('.')).Select(Component);
        string[] extra = [.. Free(alternative).Except(Free(baseline))], added = [.. Components(alternative).Except(Components(baseline))];
        if (simulated)
        {
            yield break;
        }

        if (Components(baseline).Except(Components(alternative)).Any())
        {
            yield return "The baseline has a component that the alternative lacks. χ² holds only if it is a special case of the alternative, inside that one's limits; else use -Simulations.";
        }

        // Only a line's norm can take either sign; every other component vanishes at a limit, where its shape has no meaning.
        bool CanVanishInside(string name) => name.EndsWith(".Norm", StringComparison.Ordinal) && (name.StartsWith("gaussian", StringComparison.Ordinal) || name.StartsWith("lorentz", StringComparison.Ordinal));
        if (extra.Any(name => added.Contains(Component(name)) && !CanVanishInside(name)) || alternative.Parameters.Any(parameter => parameter.AtLimit && extra.Contains(parameter.Name)))
        {
            yield return "χ² does not hold here: the baseline lies on a limit of the new parameters, or the new component's position or shape is free. Use -Simulations, or Find-SpectralLine for a line.";
        }
    }

    private static List<double> Simulate(CountFit baseline, CountFit alternative, ComparisonOptions options)
    {
        Arguments.Require(baseline.FitStatistic != FitStatistic.Chi2, $"Simulations draw counts, so they need fits by C or W.");
        CountSimulation[] truths = [.. baseline.Fitted.Select(data => new CountSimulation(data, options.SystematicFraction))];
        Arguments.Require(
            !baseline.Parameters.Concat(alternative.Parameters).Any(parameter => parameter.Name.StartsWith("template", StringComparison.Ordinal)),
            $"Fits with a template cannot be simulated, since the draws no longer hold the table's model column.");
        CountFitter small = baseline.Fitter!.WithoutIntervals(), large = alternative.Fitter!.WithoutIntervals();
        var loop = new DrawLoop(options.Seed ?? Seeds.FromData(baseline.Fitted[0]), options.Simulations) { Progress = options.Progress, Cancellation = options.Cancellation };
        var (draws, attempts) = loop.Run<Tuple<double>>(() => Draw, _ => 0);
        return 2 * draws.Count >= attempts ? draws.ConvertAll(draw => draw.Item1)
            : throw new CountDataException("NotConverged", $"{baseline.Name}: most simulated datasets could not be refitted, so there is no p-value. Freeze or limit the new parameters.");

        Tuple<double>? Draw(RandomStream random)
        {
            try
            {
                CountData[] data = [.. truths.Select(truth => truth.Draw(random))];
                CountFit a = small.Fit(data), b = large.Fit(data);

                // A component that is not there often leaves its fit adrift. Dropping those draws would bias the rest upward.
                return a.Converged && double.IsFinite(b.Statistic) ? Tuple.Create(a.Statistic - b.Statistic) : null;
            }
            catch (CountDataException)
            {
                return null;
            }
        }
    }

    private static ComparisonResult Describe(
        IReadOnlyList<CountData> small, IReadOnlyList<CountData> large, double deltaC, int extra, ComparisonOptions options, List<string> caveats, Func<List<double>>? simulate)
    {
        Arguments.RequireScatter(options.SystematicFraction);
        Arguments.RequireSimulations(options.Simulations);
        Trials.RequireTrials(options.Trials, 1);
        Arguments.Require(extra > 0, $"The alternative must have more free parameters than the baseline, but has {extra} more. Are the two swapped?");
        if (deltaC < -Rounding)
        {
            caveats.Add(FormattableString.Invariant($"The larger model fits worse, by {-deltaC:G4}: it missed its minimum or does not contain the baseline. Refit it with -Start."));
        }

        // t is the difference of the two models.
        var bins = small.Zip(large).SelectMany(pair => Variances(pair.First).Select((variance, i) =>
            (T: pair.Second.Model![i] - pair.First.Model![i], Mean: pair.First.Model[i], Variance: variance, Counts: pair.First.Counts[i]))).Where(bin => bin.Variance > 0).ToList();
        double f = options.SystematicFraction, largest = bins.Select(bin => Math.Abs(bin.T)).DefaultIfEmpty().Max();
        double inflation = largest == 0 ? 1 : 1 + (f * f * bins.Sum(bin => Math.Pow(bin.T * bin.Mean / bin.Variance, 2)) / bins.Sum(bin => bin.T * bin.T / bin.Variance));
        double lineCounts = Math.Max(0, bins.Where(bin => Math.Abs(bin.T) >= largest / 2).Sum(bin => bin.Counts));
        List<double>? draws = options.Simulations is null ? null : simulate!();
        int hits = draws?.Count(draw => draw >= deltaC - Rounding) ?? -1;
        if (hits == 0)
        {
            caveats.Add($"None of {draws!.Count} draws improved as much as the data, so the p-value is an upper limit.");
        }

        Probability p = draws is null ? Tails.Chi2Upper(deltaC / inflation, extra) : Probability.Of((hits + 1.0) / (draws.Count + 1));
        Probability global = Trials.AtLeast(p, options.Trials, 1);
        return new ComparisonResult(small[0].Name)
        {
            DeltaC = deltaC,
            ExtraParameters = extra,
            PlainPValue = Tails.Chi2Upper(deltaC, extra).Value,
            OverdispersedPValue = OverdispersedChi2.Upper(deltaC, extra, 2 * f * Math.Sqrt(lineCounts)).Value,
            PValue = p.Value,
            Log10PValue = p.Log10,
            Sigma = p.Sigma,
            Simulations = draws?.Count,
            Trials = options.Trials,
            GlobalPValue = global.Value,
            GlobalSigma = global.Sigma,
            Warning = CashCaveats.Join(small[0], caveats),
        };
    }

    private static double[] Variances(CountData data) =>
        data.Error is not null && !DataChecks.HasWholeCounts(data) ? [.. data.Error.Select(error => error * error)] : BackgroundPool.NetVariance(data);
}
