namespace PoissonStats.Calibration;

/// <summary>The line scan and the test of nested components.</summary>
internal static class Lines
{
    public const int Bins = 200;
    public const double Width = 2;

    private static readonly LineScanMethod?[] Methods = [null, LineScanMethod.Upcrossing, LineScanMethod.Trials];
    private static readonly LineDirection[] Directions =
    [
        LineDirection.Emission,
        LineDirection.Absorption,
        LineDirection.Both,
    ];

    public static LineScanOptions PairInRedshift =>
        new()
        {
            Width = Width,
            RestWavelengths = [60, 75],
            RedshiftRanges = [(0, 1.5)],
        };

    public static IEnumerable<Scenario> ScatteredCells =>
        ((double[])[0.02, 0.058]).Select(scatter => new Scenario(Shape.Flat, Bins, 800, 1, scatter));

    public static Section Blank =>
        new(
            "scan",
            "False alarms of `Find-SpectralLine` for a line of sigma 2 bins, by each method. Every simulated "
                + "scan of the study takes 19 draws.",
            () =>
                Cells(Bins)
                    .SelectMany(cell => Scan("scan", cell, 2000, new() { Width = Width }, new FittedDraws(cell).Next))
        );

    public static Section BlankThroughResponse =>
        new("scan-response", "As `scan` for an unresolved line, on a power law through Sample.", () =>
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
                    double[] model = [.. sample.Model!.Select(mean => mean * cell.ExpectedCounts / sample.TotalCounts)];
                    var truth = new CountSimulation(
                        sample with
                        {
                            Model = model,
                            Channels = sample.Channels! with { Model = model },
                        }
                    );
                    return Scan("scan-response", cell, 1200, new() { Width = 0 }, (random, _) =>
                        truth.Draw(random) is { TotalCounts: > 0 } draw && fitter.Fit(draw) is { Converged: true } fit
                            ? fit.Fitted[0]
                            : null
                    );
                });
        });

    public static Section BlankInRedshift =>
        new("scan-redshift", "As `scan` for a pair of lines at bins 60 and 75, from redshift 0 to 1.5.", () =>
            Cells(Bins)
                .SelectMany(cell => Scan("scan-redshift", cell, 2000, PairInRedshift, new FittedDraws(cell).Next))
        );

    public static Section Recovery =>
        new(
            "recovery",
            "Emission lines of 3 to 6σ that the best peak finds to within their sigma, with a global p-value "
                + "under 5% by upcrossings.",
            () => Cells(Bins).SelectMany(Recover)
        );

    public static Section Nested =>
        new(
            "nested",
            "False alarms of the three p-values of `Compare-CountFit`, which is given the true scatter, for a "
                + "line of sigma 2 bins.",
            () => ScatteredCells.SelectMany(Compare)
        );

    /// <summary>Compares a fitted draw with its refit that has a line in the middle.</summary>
    public static ComparisonResult WithCentralLine(Scenario cell, CountData baseline)
    {
        var larger = new LogLinearFit(baseline.Model!, [.. cell.Gradient(), Profile(Bins / 2)]);
        larger.Fit(new CashLikelihood(baseline));
        CountData alternative = baseline with { Model = larger.Means };
        return NestedComparison.Run(baseline, alternative, 1, new() { SystematicFraction = cell.Scatter });
    }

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

    public static double[] Profile(int center) => Injection.Gaussian(Bins, center, Width);

    private static Row[] Recover(Scenario cell)
    {
        const int Center = 70;
        var draws = new FittedDraws(cell);
        int[] sigmas = [3, 4, 5, 6];
        double[][] truths = Array.ConvertAll(sigmas, sigma => Injection.Add(cell.Truth(), Profile(Center), sigma));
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
        return Row.Measure("nested", cell, ["PValue", "OverdispersedPValue", "PlainPValue"], 10_000, random =>
        {
            ComparisonResult result = WithCentralLine(cell, draws.Next(random)!);
            return
            [
                Section.Alarm(result.PValue),
                Section.Alarm(result.OverdispersedPValue),
                Section.Alarm(result.PlainPValue),
            ];
        });
    }
}
