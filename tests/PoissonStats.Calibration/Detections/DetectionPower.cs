using static PoissonStats.Calibration.FindingSection;

namespace PoissonStats.Calibration;

/// <summary>How often the scan and the comparison find a line, on the kinds of data whose false alarms are measured.</summary>
internal static class DetectionPower
{
    public const int ScanSigma = 4;
    public const int CompareSigma = 3;
    private const int ScanDraws = 200;
    private const int CompareDraws = 1000;

    public static FindingSection Scans =>
        new(
            "scan-power",
            $"The power of the default scan against a line of {ScanSigma}σ: on the tables of `scan` and `scan-redshift`, "
                + "and for an unresolved line at 3 keV on a background.",
            () =>
                [
                    .. ((double[])[0.1, 1, 100]).Select(Emission),
                    .. ((double[])[30, 100]).Select(Absorption),
                    .. ((double[])[1, 100]).Select(Pair),
                    .. ((double[])[200, 2000]).Select(OnBackground),
                ]
        );

    public static FindingSection Comparisons =>
        new(
            "compare-power",
            $"The power of `Compare-CountFit` against the line of `nested` and of `compare-shifted`, at {CompareSigma}σ.",
            () => [.. Lines.ScatteredCells.Select(UnderScatter), .. ((double[])[100, 500, 5000]).Select(Shifted)]
        );

    private static Finding Emission(double mean) =>
        OnTable(
            "Emission",
            mean,
            means => Injection.Add(means, Lines.Profile(70), ScanSigma),
            new() { Direction = LineDirection.Emission }
        );

    private static Finding Absorption(double mean)
    {
        static double[] Absorbed(double[] means) =>
            Injection.Add(
                means,
                [.. means.Zip(Lines.Profile(70), (own, depth) => -own * depth)],
                ScanSigma,
                most: 0.99
            );

        return OnTable("Absorption", mean, Absorbed, new() { Direction = LineDirection.Absorption });
    }

    // The pair lies at redshift 0.4.
    private static Finding Pair(double mean)
    {
        double[] pair = Columnwise.Sum(Lines.Profile(84), Lines.Profile(105));
        LineScanOptions search = Lines.PairInRedshift with { Direction = LineDirection.Emission };
        return OnTable("Redshift", mean, means => Injection.Add(means, pair, ScanSigma), search);
    }

    private static Finding OnTable(string measure, double mean, Func<double[], double[]> inject, LineScanOptions search)
    {
        var cell = new Scenario(Shape.PowerLaw, Lines.Bins, mean, 2);
        var draws = new FittedDraws(cell);
        double[] truth = inject(cell.Truth());
        return Alarms($"{mean} counts per bin", measure, cell.Seed(), ScanDraws, random =>
            draws.Next(random, truth) is { } data
                ? OtherFits.Scan(data, search with { Width = Lines.Width })
                : Outcome.Unjudged
        );
    }

    private static Finding OnBackground(double counts)
    {
        Scene scene = Injection.AddLine(new Scene(Instrument.Sample, counts, 0.2, 1).FromTruth(), 0.01, ScanSigma);
        return Alarms(scene, "Background", scene.Seed, ScanDraws, random =>
            OtherFits.Scan(scene.Fitted(random), new())
        );
    }

    private static Finding UnderScatter(Scenario cell)
    {
        var draws = new FittedDraws(cell);
        double[] truth = Injection.Add(cell.Truth(), Lines.Profile(Lines.Bins / 2), CompareSigma);
        return Alarms($"Scatter {cell.Scatter}", "Power", cell.Seed(), CompareDraws, random =>
            Section.Alarm(Lines.WithCentralLine(cell, draws.Next(random, truth)!).PValue)
        );
    }

    private static Finding Shifted(double counts)
    {
        Scene scene = Injection.AddLine(new Scene(Instrument.Sample, counts, 1, 1).FromTruth(), 0.2, CompareSigma);
        scene = scene with { Options = scene.Options with { FitStatistic = FitStatistic.ShiftedPoisson } };
        return Alarms(scene, "Power", scene.Seed, CompareDraws, random => OtherFits.Compare(scene, scene.Draw(random)));
    }
}
