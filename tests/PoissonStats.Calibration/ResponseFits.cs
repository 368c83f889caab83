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
            "fit-c",
            "False alarms of `Get-CashStatistic` on C fits through Sample with NH 0.2, on the channels or on "
                + "groups of at least 1, 5 and 20 counts.",
            () => ((double[])[1, 10]).SelectMany(mean => Alarms("fit-c", mean, 0, 3000))
        );

    public static Section WFits =>
        new("fit-w", "As `fit-c` for W, with α 0.2, 1 count in each background channel, and 39 refits.", () =>
            ((double[])[1, 10]).SelectMany(mean => Alarms("fit-w", mean, 1, 1500))
        );

    public static Section JointFits =>
        new(
            "fit-joint",
            "False alarms of the summed statistic of four spectra of `fit-c` or `fit-w`, with NH and the index "
                + "global. W takes 99 refits.",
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
            "scan-background",
            "The default scan on the fits of `fit-w`, with 1 or 20 counts in each background channel.",
            () =>
                ((double[])[1, 10]).SelectMany(mean =>
                    Row.Measure("scan-background", Cell(mean), ["1", "20"], 1500, random => [
                            .. ((double[])[1, 20]).Select(background =>
                                Section.Try(() =>
                                {
                                    return OtherFits.Scan(new CountFitter(Model).Fit(Draw(random, mean, background)));
                                })
                            ),
                        ])
                )
        );

    public static Section Intervals =>
        new(
            "fit-intervals",
            "Coverage of the parameters' 90% intervals in `fit-c`, and in `fit-w` with 5 counts in each "
                + "background channel.",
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
            "fit-starts",
            "Fits of 20 to 100 counts that converge without starts. W has 0.3 counts in each background " + "channel.",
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
