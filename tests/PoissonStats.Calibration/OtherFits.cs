namespace PoissonStats.Calibration;

/// <summary>
/// The tests of C, of χ² and of lines, on fits by PGStat, by χ² with a background and by ShiftedPoisson.
/// </summary>
internal static class OtherFits
{
    private const double Alpha = 0.5;

    public static Section PgFits =>
        new(
            "fit-pgstat",
            "PGStat fits of Sample, background ×1, whose estimate has half the Poisson errors (twice them at "
                + "6.1 counts per bin). Cash takes 39 refits. Scatter is a lower limit of `Measure-Overdispersion` "
                + "above 0. MissedLine adds 2% to the counts, at 3 keV.",
            () =>
                Cells([300, 1000, 10_000], 2000)
                    .SelectMany(cell =>
                        Row.Measure(
                            "fit-pgstat",
                            cell.Cell,
                            ["Cash", "Chi2", "Compare", "Scan", "Scatter"],
                            cell.Trials,
                            random =>
                            {
                                CountData data = WithEstimate(cell.Scene, random);
                                CountFit fit = new CountFitter(Scene.Model, cell.Scene.Options).Fit(data);
                                return [Cash(fit), Chi2(fit), Compare(cell.Scene, data), Scan(fit), Scatter(fit)];
                            }
                        )
                    )
        );

    public static Section Chi2Fits =>
        new("fit-chi2-background", "The same source and background, both with Gaussian errors, fitted by χ².", () =>
            Cells([10_000], 1000)
                .SelectMany(cell =>
                    Row.Measure(
                        "fit-chi2-background",
                        cell.Cell,
                        ["Chi2", "Compare", "Compare simulated"],
                        cell.Trials,
                        random =>
                        {
                            CountData data = WithErrors(cell.Scene, random);
                            CountFit fit = new CountFitter(Scene.Model, cell.Scene.Options).Fit(data);
                            return [Chi2(fit), Compare(cell.Scene, data), Compare(cell.Scene, data, 19)];
                        }
                    )
                )
        );

    public static Section ShiftedFits =>
        new(
            "compare-shifted",
            "False alarms of `Compare-CountFit` on ShiftedPoisson fits of Sample, α 1, background ×1: for a "
                + "free index, and for a line at 3 keV. The index is also tested by W.",
            () =>
                ((double[])[100, 500, 5000]).SelectMany(counts =>
                {
                    Scene scene = new Scene(Instrument.Sample, counts, 1, 1).FromTruth();
                    Scene shifted = scene with
                    {
                        Options = scene.Options with { FitStatistic = FitStatistic.ShiftedPoisson },
                    };
                    return Row.Measure(
                        "compare-shifted",
                        FileGroups.Cell(scene, Shape.PowerLaw),
                        ["Index", "Line", "Index by W"],
                        2000,
                        random =>
                        {
                            CountData data = scene.Draw(random);
                            return [CompareIndex(shifted, data), Compare(shifted, data), CompareIndex(scene, data)];
                        }
                    );
                })
        );

    public static Outcome Scan(CountFit fit) => Scan(fit.Datasets()[0], new());

    public static Outcome Scan(CountData fitted, LineScanOptions search) =>
        Section.Try(() =>
            LineScan.Run(fitted, search with { Top = 1, Threads = 1, MostDraws = 19 }) is [var best]
                ? Section.Alarm(best.GlobalPValue)
                : Outcome.None
        );

    /// <summary>Tests for a line of either sign at 3 keV.</summary>
    public static Outcome Compare(Scene scene, CountData data, int? simulations = null)
    {
        FitOptions known = scene.Options with
        {
            Start = new Dictionary<string, double>(scene.Options.Start) { ["gaussian.Norm"] = 1e-4 * scene.Norm },
            Freeze = new Dictionary<string, double> { ["gaussian.Center"] = 3, ["gaussian.Sigma"] = 0.2 },
        };
        return Compare(new(Scene.Model, scene.Options), new("wabs*(powerlaw+gaussian)", known), data, simulations);
    }

    private static Outcome CompareIndex(Scene scene, CountData data)
    {
        FitOptions held = scene.Options with
        {
            Start = scene.Options.Start.Where(start => start.Key != "powerlaw.Index").ToDictionary(),
            Freeze = new Dictionary<string, double> { ["powerlaw.Index"] = Scene.Index },
        };
        return Compare(new(Scene.Model, held), new(Scene.Model, scene.Options), data, null);
    }

    public static Outcome Compare(CountFitter small, CountFitter large, CountData data, int? simulations) =>
        Section.Try(() =>
        {
            ComparisonResult result = NestedComparison.Run(
                small.Fit(data),
                large.Fit(data),
                new() { Simulations = simulations }
            );
            return Section.Alarm(result.PValue, result.Warning);
        });

    private static Outcome Cash(CountFit fit) =>
        Section.Try(() =>
        {
            CashResult result = CashTest.Run(fit.Datasets()[0], new() { Simulations = 39, Threads = 1 });
            return Section.Alarm(result.PValue, result.Warning);
        });

    private static Outcome Chi2(CountFit fit) =>
        Section.Try(() =>
        {
            Chi2Result result = Chi2Test.Run(fit.Datasets()[0]);
            return Section.Alarm(result.PValue, result.Warning);
        });

    private static Outcome Scatter(CountFit fit) =>
        Section.Try(() =>
        {
            OverdispersionResult result = Overdispersion.Measure(fit.Datasets()[0]);
            return Section.Event(result.SystematicFractionLower > 0) | (result.Warning is null ? 0 : Outcome.Warned);
        });

    private static IEnumerable<(Scene Scene, Scenario Cell, int Trials)> Cells(double[] counts, int trials)
    {
        Scene[] scenes = [.. counts.Select(total => new Scene(Instrument.Sample, total, Alpha, 1).FromTruth())];
        Scene wrong = FileGroups.WithLine(scenes[^1], share: 0.02);
        return
        [
            .. scenes.Select(scene => (scene, FileGroups.Cell(scene, Shape.PowerLaw), trials)),
            (wrong, FileGroups.Cell(wrong, Shape.MissedLine), 200),
        ];
    }

    private static CountData WithEstimate(Scene scene, RandomStream random)
    {
        double[] background = scene.Instrument.Background(scene.Counts);
        double size = scene.Counts == 1000 ? 2 : 0.5;
        double[] errors = Array.ConvertAll(background, mean => size * Math.Sqrt(mean));
        double[] counts = [.. scene.Truth.Zip(background, (source, mean) => Sampling.Poisson(random, source + mean))];
        return Observe(scene, new(counts), Blurred(background, errors, random), errors);
    }

    private static CountData WithErrors(Scene scene, RandomStream random)
    {
        double[] background = scene.Instrument.Background(scene.Counts);
        double[] total = Columnwise.Sum(scene.Truth, background);
        double[] errors = Array.ConvertAll(total, Math.Sqrt);
        double[] backgroundErrors = Array.ConvertAll(background, Math.Sqrt);
        var values = new CountData(Blurred(total, errors, random)) { Error = errors };
        return Observe(scene, values, Blurred(background, backgroundErrors, random), backgroundErrors);
    }

    private static double[] Blurred(double[] means, double[] errors, RandomStream random) =>
        [.. means.Zip(errors, (mean, error) => mean + (error * random.NextNormal()))];

    // The background and its errors are given as in the source region.
    private static CountData Observe(Scene scene, CountData source, double[] background, double[] errors) =>
        scene.Instrument.Observe(
            source with
            {
                BackgroundCounts = Array.ConvertAll(background, value => value / Alpha),
                BackgroundError = Array.ConvertAll(errors, error => error / Alpha),
                BackgroundScale = Array.ConvertAll(errors, _ => Alpha),
            }
        );
}
