namespace PoissonStats.Calibration;

/// <summary>W fits of spectra that come grouped in their files, which do not say by what rule.</summary>
internal static class FileGroups
{
    private static readonly (string Name, Func<double[], int[]> Starts)[] Rules =
    [
        ("Ungrouped", counts => Every(1, counts.Length)),
        ("At least 1", counts => AtLeast(1, counts)),
        ("At least 3", counts => AtLeast(3, counts)),
        ("Downward", counts =>
            [.. AtLeast(2, [.. Enumerable.Reverse(counts)]).Select(start => counts.Length - start).Order()]
        ),
        ("Fours", counts => Every(4, counts.Length)),
    ];

    public static string[] RuleNames => [.. Rules.Select(rule => rule.Name)];

    public static Section Verdicts =>
        new(
            "file-groups",
            "`Get-CashStatistic` with 39 refits on Sample, α 0.1, background ×0.2, as a file grouped it: to 1 "
                + "or 3 counts, to 2 counts from the top down (a rule that is not recognised), or in fours. "
                + "MissedLine adds a quarter to the counts, at 3 keV.",
            () =>
                [
                    .. Judge(Faint(100), Shape.PowerLaw, 1000),
                    .. Judge(Faint(300), Shape.PowerLaw, 1000),
                    .. Judge(WithLine(Faint(100)), Shape.MissedLine, 300),
                ]
        );

    public static Section Detections =>
        new(
            "file-groups-lines",
            "Those spectra grouped to 1 count: false alarms of the scan, and of `Compare-CountFit` for a line "
                + "at 3 keV, by χ² and with 19 draws.",
            () =>
                Row.Measure(
                    "file-groups-lines",
                    Cell(Faint(150), Shape.PowerLaw),
                    ["Scan", "Compare", "Compare simulated"],
                    600,
                    random =>
                    {
                        Scene scene = Faint(150);
                        CountData data = Grouped(scene.Draw(random), counts => AtLeast(1, counts));
                        CountFit fit = new CountFitter(Scene.Model, scene.Options).Fit(data);
                        return
                        [
                            OtherFits.Scan(fit),
                            OtherFits.Compare(scene, data),
                            OtherFits.Compare(scene, data, 19),
                        ];
                    }
                )
        );

    public static Scenario Cell(Scene scene, Shape shape)
    {
        int channels = scene.Instrument.Spectrum.Bins;
        return new(shape, channels, Math.Round(scene.Counts / channels, 1), 3);
    }

    /// <summary>The scene with a line at 3 keV that adds a share to its counts.</summary>
    public static Scene WithLine(Scene scene, double share = 0.25)
    {
        double[] line = scene.Instrument.Counts("gaussian", [1, 3, 0.05], share * scene.Counts);
        return scene with { Truth = Columnwise.Sum(scene.Truth, line) };
    }

    private static Scene Faint(double counts) => new Scene(Instrument.Sample, counts, 0.1, 0.2).FromTruth();

    private static Row[] Judge(Scene scene, Shape shape, int trials)
    {
        string[] names = [.. RuleNames, .. RuleNames.Select(name => $"TooGood: {name}")];
        return Row.Measure("file-groups", Cell(scene, shape), names, trials, random =>
        {
            CountData channels = scene.Draw(random);
            var outcomes = new Outcome[names.Length];
            for (int r = 0; r < Rules.Length; r++)
            {
                outcomes[r] = Section.Try(() =>
                {
                    CountFit fit = new CountFitter(Scene.Model, scene.Options).Fit(Grouped(channels, Rules[r].Starts));
                    var options = new CashOptions
                    {
                        Simulations = 39,
                        Threads = 1,
                        SignificanceLevel = 0.05,
                    };
                    CashResult result = CashTest.Run(fit.Datasets()[0], options);
                    outcomes[Rules.Length + r] = Section.Event(result.Verdict == Verdict.TooGood);
                    return Section.Alarm(result.PValue, result.Warning);
                });
            }

            return outcomes;
        });
    }

    private static int[] Every(int width, int channels) =>
        [.. Enumerable.Range(0, channels).Where(channel => channel % width == 0), channels];

    private static int[] AtLeast(double least, double[] counts) =>
        Grouping.Starts(new(GroupingKind.MinimumCounts, least), counts, []);

    private static CountData Grouped(CountData data, Func<double[], int[]> rule)
    {
        int[] starts = rule(data.Counts);
        var flags = new ChannelFlags
        {
            Grouping = [.. Enumerable.Range(0, data.Bins).Select(channel => starts.Contains(channel) ? 1.0 : -1)],
            DetectorIndex = data.Channels!.DetectorIndex,
            AreaScale = data.Channels.AreaScale,
        };
        return Binner.Apply(data, new ImportOptions(), flags);
    }
}
