namespace PoissonStats.Calibration;

/// <summary>Fits of an absorbed power law through the sample response, from automatic starts.</summary>
internal static class ResponseFits
{
    private const string Model = "wabs*powerlaw";
    private const double Column = 0.2,
        Index = 1.8,
        BackgroundScale = 0.2;
    private static readonly int[] Minima = [0, 1, 5, 20];
    private static readonly Lazy<CountData> Sample = new(() =>
        CountDataReader.Read(
            Section.PathOf("module/samples/source.pha"),
            new ImportOptions { Range = (0.5, 7), Ungrouped = true }
        )[0]
    );

    private static readonly Lazy<double[]> UnitCounts = new(() =>
        new FoldedModel(new(Model), new(Sample.Value)).Fold([Column, 1, Index, 1], [], [])[0]
    );

    public static Section CFits =>
        new(
            61,
            "fit-c",
            "False alarms of C fits through a response",
            "`wabs*powerlaw` (NH 0.2, index 1.8) through the sample response, fitted by `Invoke-CountFit` on the channels or on groups of at least 1, 5 and 20 counts, and judged by the default method.",
            () => ((double[])[1, 10]).SelectMany(mean => Alarms("fit-c", mean, 0, 3000))
        );

    public static Section WFits =>
        new(
            62,
            "fit-w",
            "False alarms of W fits through a response",
            "The same with a background region five times as large that holds 1 count per channel. Each verdict takes 39 simulated refits, which cannot reach 1%.",
            () => ((double[])[1, 10]).SelectMany(mean => Alarms("fit-w", mean, 1, 1500))
        );

    public static Section JointFits =>
        new(
            63,
            "fit-joint",
            "False alarms of simultaneous fits",
            "Four such spectra with NH and the index global, by the p-value of the whole fit. For W the background region holds 1 count per channel, and each group takes 99 simulated refits.",
            () =>
                ((double[])[0.2, 2]).SelectMany(mean =>
                    Row.Measure("fit-joint", Cell(mean) with { Parameters = 6 }, ["C", "W"], 1500, random => [
                            .. ((double[])[0, 1]).Select(background =>
                                Section.Try(() =>
                                {
                                    CountFit fit = new CountFitter(
                                        Model,
                                        new() { Global = ["wabs.NH", "powerlaw.Index"] }
                                    ).Fit([.. Enumerable.Range(0, 4).Select(_ => Draw(random, mean, background))]);
                                    return Section.Alarm(
                                        SimultaneousFit.Measure(fit.Datasets(), new() { Simulations = 99 }).PValue
                                    );
                                })
                            ),
                        ])
                )
        );

    public static Section Scans =>
        new(
            82,
            "scan-background",
            "False alarms of the line scan with a background",
            "The default scan for an unresolved line of either sign, with 19 draws, on W fits of `wabs*powerlaw` whose background region, five times as large, holds so many counts per channel.",
            () =>
                ((double[])[1, 10]).SelectMany(mean =>
                    Row.Measure("scan-background", Cell(mean), ["1", "20"], 1500, random => [
                            .. ((double[])[1, 20]).Select(background =>
                                Section.Try(() =>
                                {
                                    CountFit fit = new CountFitter(Model).Fit(Draw(random, mean, background));
                                    return
                                        LineScan.Run(
                                            fit.Datasets()[0],
                                            new()
                                            {
                                                Top = 1,
                                                Threads = 1,
                                                MostDraws = 19,
                                            }
                                        )
                                            is [var best]
                                        ? Section.Alarm(best.GlobalPValue)
                                        : Outcome.None;
                                })
                            ),
                        ])
                )
        );

    public static Section Intervals =>
        new(
            64,
            "fit-intervals",
            "Coverage of a fit's 90% intervals",
            "The share of profile-likelihood intervals that hold the true value, for C fits, and for W fits with 5 counts per channel in the background region.",
            () =>
                ((double[])[0.5, 5]).SelectMany(mean =>
                    Row.Measure(
                        "fit-intervals",
                        Cell(mean),
                        ["C NH", "C Norm", "C Index", "W NH", "W Norm", "W Index"],
                        1500,
                        random => [.. Covered(random, mean, 0), .. Covered(random, mean, 5)]
                    )
                )
        );

    public static Section Starts =>
        new(
            65,
            "fit-starts",
            "Convergence on faint spectra",
            "The share of spectra, expecting 20 to 100 source counts, that converge from automatic starts. The W fits have 0.3 counts per channel in the background region.",
            () =>
                Row.Measure("fit-starts", Cell(0.37), ["C", "W"], 1000, random =>
                    [
                        .. ((double[])[0, 0.3]).Select(background =>
                            Section.Event(
                                new CountFitter(Model)
                                    .Fit(
                                        Draw(random, (20 + (80 * random.NextDouble())) / Sample.Value.Bins, background)
                                    )
                                    .Converged
                            )
                        ),
                    ]
                )
        );

    private static Scenario Cell(double mean) => new(Shape.PowerLaw, Sample.Value.Bins, mean, 3);

    private static double Norm(double mean) => mean / UnitCounts.Value.Average();

    private static Row[] Alarms(string section, double mean, double background, int trials) =>
        Row.Measure(
            section,
            Cell(mean),
            [.. Minima.Select(least => least == 0 ? "Ungrouped" : $"At least {least}")],
            trials,
            random =>
            {
                CountData channels = Draw(random, mean, background);
                return
                [
                    .. Minima.Select(least =>
                        Section.Try(() =>
                        {
                            CountFit fit = new CountFitter(Model).Fit(least == 0 ? channels : Group(channels, least));
                            CashResult result = CashTest.Run(
                                fit.Datasets()[0],
                                new() { Simulations = 39, Threads = 1 }
                            );
                            return Section.Alarm(result.PValue, result.Warning);
                        })
                    ),
                ];
            }
        );

    private static IEnumerable<Outcome> Covered(RandomStream random, double mean, double background) =>
        new CountFitter(Model, new() { Confidence = 0.9 })
            .Fit(Draw(random, mean, background))
            .Parameters.Zip([Column, Norm(mean), Index], (parameter, truth) =>
                parameter.Lower is null || parameter.Upper is null
                    ? Outcome.Unjudged
                    : Section.Event(parameter.Lower <= truth && truth <= parameter.Upper)
            );

    private static CountData Draw(RandomStream random, double mean, double background)
    {
        double norm = Norm(mean);
        double[] counts =
        [
            .. UnitCounts.Value.Select(unit =>
                Sampling.Poisson(random, (norm * unit) + (BackgroundScale * background))
            ),
        ];
        double[]? off = background > 0 ? [.. counts.Select(_ => Sampling.Poisson(random, background))] : null,
            scale = off?.Select(_ => BackgroundScale).ToArray();
        return Sample.Value with
        {
            Counts = counts,
            BackgroundCounts = off,
            BackgroundScale = scale,
            Channels = Sample.Value.Channels! with { Counts = counts, BackgroundCounts = off, BackgroundScale = scale },
        };
    }

    private static CountData Group(CountData data, int least) =>
        Binner.Apply(data, new ImportOptions { MinimumCounts = least }) is { Channels: { } channels } grouped
            ? grouped with
            {
                Channels = channels with
                {
                    DetectorIndex = data.Channels!.DetectorIndex,
                    AreaScale = data.Channels.AreaScale,
                },
            }
            : throw new InvalidOperationException("Grouping keeps the channels.");
}
