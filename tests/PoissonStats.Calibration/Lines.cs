namespace PoissonStats.Calibration;

/// <summary>The line scan and the test of nested components.</summary>
internal static class Lines
{
    private const int Bins = 200;
    private const double Width = 2;

    private static readonly LineScanMethod?[] Methods = [null, LineScanMethod.Upcrossing, LineScanMethod.Trials];
    private static readonly LineDirection[] Directions =
    [
        LineDirection.Emission,
        LineDirection.Absorption,
        LineDirection.Both,
    ];

    public static Section Blank =>
        new(
            80,
            "scan",
            "False alarms of the line scan",
            "Blank spectra, a line of sigma 2 bins, and the best peak's global p-value. Default is the scan without `-Method`; where it simulates, it is method Simulation with 19 draws, which reach only 5%.",
            () =>
                Cells(Bins)
                    .SelectMany(cell => Scan("scan", cell, 2000, new() { Width = Width }, new FittedDraws(cell).Next))
        );

    public static Section BlankThroughResponse =>
        new(
            81,
            "scan-response",
            "False alarms of the line scan through a response",
            "As above for an unresolved line, on the sample's response from 0.5 to 7 keV with a power law fitted by `Invoke-CountFit`.",
            () =>
            {
                var fitter = new CountFitter("powerlaw");
                CountData sample = fitter
                    .Fit(
                        CountDataReader.Read(
                            Section.PathOf("module/samples/source.pha"),
                            new()
                            {
                                Range = (0.5, 7),
                                NoBackground = true,
                                Ungrouped = true,
                            }
                        )[0]
                    )
                    .Fitted[0];
                return Cells(sample.Bins)
                    .SelectMany(cell =>
                    {
                        double[] model =
                        [
                            .. sample.Model!.Select(mean => mean * cell.ExpectedCounts / sample.TotalCounts),
                        ];
                        var truth = new CountSimulation(
                            sample with
                            {
                                Model = model,
                                Channels = sample.Channels! with { Model = model },
                            }
                        );
                        return Scan("scan-response", cell, 1200, new() { Width = 0 }, (random, _) =>
                            truth.Draw(random) is { TotalCounts: > 0 } draw
                            && fitter.Fit(draw) is { Converged: true } fit
                                ? fit.Fitted[0]
                                : null
                        );
                    });
            }
        );

    public static Section BlankInRedshift =>
        new(
            83,
            "scan-redshift",
            "False alarms of the line scan in redshift",
            "Blank tables as above, searched for a pair of lines at bins 60 and 75, from redshift 0 to 1.5.",
            () =>
                Cells(Bins)
                    .SelectMany(cell =>
                        Scan(
                            "scan-redshift",
                            cell,
                            2000,
                            new()
                            {
                                Width = Width,
                                RestWavelengths = [60, 75],
                                RedshiftRanges = [(0, 1.5)],
                            },
                            new FittedDraws(cell).Next
                        )
                    )
        );

    public static Section Recovery =>
        new(
            84,
            "recovery",
            "Recovery of injected lines",
            "How often the best peak lies within the line's sigma of an injected emission line and has a global p-value under 5% by upcrossings. The columns give the line's expected local significance.",
            () => Cells(Bins).SelectMany(Recover)
        );

    public static Section Nested =>
        new(
            90,
            "nested",
            "False alarms of nested components under scatter",
            "A line of sigma 2 bins at a known position is added to a correct continuum, and `Compare-CountFit` is given the true scatter.",
            () => ((double[])[0.02, 0.058]).SelectMany(scatter => Compare(new(Shape.Flat, Bins, 800, 1, scatter)))
        );

    private static IEnumerable<Scenario> Cells(int bins) =>
        ((double[])[0.1, 1, 10, 100]).Select(mean => new Scenario(Shape.PowerLaw, bins, mean, 2));

    private static Row[] Scan(
        string section,
        Scenario cell,
        int trials,
        LineScanOptions search,
        Func<RandomStream, double[]?, CountData?> draw
    )
    {
        var options = (
            from method in search.RestWavelengths.Count > 0 ? [null] : Methods
            from direction in Directions
            select search with
            {
                Method = method,
                Direction = direction,
                Top = 1,
                Threads = 1,
                MostDraws = 19,
            }
        ).ToArray();
        return Row.Measure(
            section,
            cell,
            [.. options.Select(scan => $"{scan.Method?.ToString() ?? "Default"} {scan.Direction}")],
            trials,
            random =>
            {
                CountData? data = draw(random, null);
                return
                [
                    .. options.Select(scan =>
                        data is null
                            ? Outcome.Unjudged
                            : Section.Try(() =>
                                LineScan.Run(data, scan) is [var best] ? Section.Alarm(best.GlobalPValue) : Outcome.None
                            )
                    ),
                ];
            }
        );
    }

    private static double[] Profile(int center) =>
        [.. Enumerable.Range(1, Bins).Select(bin => Math.Exp(-0.5 * Math.Pow((bin - center) / Width, 2)))];

    private static Row[] Recover(Scenario cell)
    {
        const int Center = 70;
        var draws = new FittedDraws(cell);
        double[] continuum = cell.Truth(),
            profile = Profile(Center);
        double[] WithLine(double height) => [.. continuum.Zip(profile, (mean, share) => mean + (height * share))];
        int[] sigmas = [3, 4, 5, 6];
        double[][] truths =
        [
            .. sigmas.Select(sigma =>
                WithLine(
                    MathNet.Numerics.RootFinding.Bisection.FindRoot(
                        height => Deviance.Sum(WithLine(height), continuum) - (sigma * sigma),
                        0,
                        1e3,
                        1e-6,
                        200
                    )
                )
            ),
        ];
        var scan = new LineScanOptions
        {
            Method = LineScanMethod.Upcrossing,
            Direction = LineDirection.Emission,
            Width = Width,
            Top = 1,
        };
        return Row.Measure("recovery", cell, [.. sigmas.Select(sigma => $"{sigma}σ")], 200, random =>
            [
                .. truths.Select(truth =>
                    Section.Event(
                        draws.Next(random, truth) is { } data
                            && LineScan.Run(data, scan) is [{ GlobalPValue: < 0.05 } best]
                            && Math.Abs(best.Center - Center) < Width
                    )
                ),
            ]
        );
    }

    private static Row[] Compare(Scenario cell)
    {
        var draws = new FittedDraws(cell);
        double[][] withLine = [.. cell.Gradient(), Profile(Bins / 2)];
        return Row.Measure("nested", cell, ["PValue", "OverdispersedPValue", "PlainPValue"], 10_000, random =>
        {
            CountData baseline = draws.Next(random)!;
            var larger = new LogLinearFit(baseline.Model!, withLine);
            larger.Fit(new CashLikelihood(baseline));
            ComparisonResult result = NestedComparison.Run(
                baseline,
                baseline with
                {
                    Model = larger.Means,
                },
                1,
                new() { SystematicFraction = cell.Scatter }
            );
            return
            [
                Section.Alarm(result.PValue),
                Section.Alarm(result.OverdispersedPValue),
                Section.Alarm(result.PlainPValue),
            ];
        });
    }
}
