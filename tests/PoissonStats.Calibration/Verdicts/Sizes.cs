using static PoissonStats.Calibration.FindingSection;

namespace PoissonStats.Calibration;

/// <summary>Misfits of a known size: those that a tolerance must let pass, and those that the test says it would reveal.</summary>
internal static class Sizes
{
    private const int Draws = 1000;

    // Functions of x from −1 to 1, the running share of the counts.
    private static readonly (string Name, Func<double, double> Of)[] Shapes =
    [
        ("Slope", x => x),
        ("Curvature", x => x * x),
        ("Cubic", x => (5 * x * x * x) - (3 * x)),
        ("Sine", x => Math.Sin(3 * Math.PI * (x + 1))),
    ];

    public static FindingSection Tolerance =>
        new(
            "verdict-tolerance",
            "False alarms of `-Tolerance t` on a misfit of root mean square t, for the worse of its two signs. "
                + "Each shape is a function of the running share of the counts (the sine has three periods), less "
                + "what the fit can take up.",
            () =>
                TolerantScenes()
                    .SelectMany(cell =>
                        Shapes.Select(shape => Tolerated(cell.Scene.FromTruth(), cell.Size, shape.Name, shape.Of))
                    )
        );

    public static FindingSection Scatter =>
        new("verdict-scatter", "False alarms of `-SystematicFraction f` on a log-normal scatter of f.", () =>
            TolerantScenes().SelectMany(cell => Scattered(cell.Scene.FromTruth(), cell.Size))
        );

    public static FindingSection BeyondAllowance =>
        new(
            "verdict-beyond",
            "The power of those two options against twice what they allow: the sine, and the scatter.",
            () => TolerantScenes().SelectMany(cell => Doubled(cell.Scene.FromTruth(), cell.Size))
        );

    public static FindingSection Sensitivity =>
        new(
            "verdict-sensitivity",
            "Power at 1% against the shapes of `verdict-tolerance`, scaled to the median `Sensitivity`. Misfit "
                + "is the median reported, over the true one.",
            () => SensitiveScenes().SelectMany(scene => Revealed(scene.FromTruth()))
        );

    /// <summary>The scene with a misfit that no refit can lessen. Its size is weighted by μ²/V, as Misfit is.</summary>
    public static Scene WithMisfit(Scene scene, Func<double, double> shape, double size)
    {
        double[] weights = Columnwise.Ratio(Columnwise.Square(scene.Truth), scene.Variance());
        var directions = new OrthonormalSet(weights);
        var model = new FoldedModel(new(Scene.Model), new(scene.Instrument.Spectrum));
        foreach (
            double[] slope in FittedGroup.LogGradient(model.Fold([Scene.Column, 1, Scene.Index, 1], [0, 1, 2], []))
        )
        {
            directions.Add(slope, 0);
        }

        directions.Add([.. Legendre.Basis(scene.Truth, 2)[1].Select(shape)], 0);
        double scale = size * Math.Sqrt(weights.Sum());
        return scene with
        {
            Truth =
            [
                .. scene.Truth.Zip(directions.Members[^1], (mean, misfit) => mean * Math.Max(0, 1 + (scale * misfit))),
            ],
        };
    }

    private static (Scene Scene, double Size)[] TolerantScenes() =>
        [
            (new(Instrument.Sample, 1000), 0.1),
            (new(Instrument.Sample, 1e4), 0.05),
            (new(Instrument.Sample, 1e6), 0.02),
            (new(Instrument.Sample, 1e6), 0.1),
            (new(Instrument.Sample, 1e5, 0.2, 1), 0.03),
            (new(Instrument.Sample, 1e6, Form: Form.Table), 0.02),
            (new(Instrument.Sample, 1e6, Form: Form.Values), 0.02),
            (new(Instrument.Grating, 1e5), 0.05),
        ];

    private static Scene[] SensitiveScenes() =>
        [
            new(Instrument.Sample, 300),
            new(Instrument.Sample, 3000),
            new(Instrument.Sample, 1e6),
            new(Instrument.Sample, 3000, 1, 1),
            new(Instrument.Sample, 1e4, 0.05, 1, 25),
            new(Instrument.Sample, 1e4, Form: Form.Table),
            new(Instrument.Grating, 1e4),
        ];

    private static Finding Tolerated(Scene scene, double size, string name, Func<double, double> shape)
    {
        Finding OfSign(int sign)
        {
            Scene wrong = WithMisfit(scene, shape, sign * size);
            double?[] pValues = Trials(wrong.Seed, Draws, random =>
                wrong.Judge(random, new() { Tolerance = size }).PValue
            );
            return Rejected($"t = {size}; {scene}", name, pValues, 0.05);
        }

        return new[] { OfSign(1), OfSign(-1) }.MaxBy(finding => finding.Value)!;
    }

    private static Finding[] Scattered(Scene scene, double size)
    {
        Scene scattered = WithScatter(scene, size);
        double?[] pValues = Trials(scene.Seed, 4000, random =>
            scattered.Judge(random, new() { SystematicFraction = size }).PValue
        );
        string name = $"f = {size}; {scene}";
        return [Rejected(name, "At 5%", pValues, 0.05), Rejected(name, "At 1%", pValues, 0.01)];
    }

    private static Finding[] Doubled(Scene scene, double size)
    {
        Finding Caught(string option, Scene wrong, CombinedOptions allowed) =>
            Alarms($"{size} allowed; {scene}", option, wrong.Seed, 400, random =>
                Section.Alarm(wrong.Judge(random, allowed).PValue)
            );

        return
        [
            Caught("Tolerance", WithMisfit(scene, Shapes[^1].Of, 2 * size), new() { Tolerance = size }),
            Caught("SystematicFraction", WithScatter(scene, 2 * size), new() { SystematicFraction = size }),
        ];
    }

    private static Scene WithScatter(Scene scene, double size)
    {
        double sigma = Math.Sqrt(Math.Log(1 + (size * size)));
        return scene with { Scatter = random => Math.Exp(sigma * (random.NextNormal() - (sigma / 2))) };
    }

    private static IEnumerable<Finding> Revealed(Scene scene)
    {
        static double Median(IEnumerable<double?> values) =>
            MathNet.Numerics.Statistics.Statistics.Median(values.OfType<double>());

        double size = Median(Trials(scene.Seed, 101, random => scene.Judge(random).Sensitivity!.Value));
        List<double?> misfits = [],
            all = [];
        foreach ((string name, Func<double, double> shape) in Shapes)
        {
            Scene[] signs = [WithMisfit(scene, shape, size), WithMisfit(scene, shape, -size)];
            var results = Trials(signs[0].Seed, Draws, random =>
            {
                CombinedResult result = signs[random.NextDouble() < 0.5 ? 0 : 1].Judge(random);
                return (result.PValue, result.Misfit);
            });
            misfits.AddRange(results.Select(result => result?.Misfit));
            double?[] pValues = Array.ConvertAll(results, result => result?.PValue);
            all.AddRange(pValues);
            yield return Rejected(scene, name, pValues, 0.01);
        }

        yield return Rejected(scene, "All", [.. all], 0.01);

        yield return new($"{scene}", "Sensitivity in %", 100 * size, 101);
        yield return new($"{scene}", "Misfit", Median(misfits) / size, misfits.Count);
    }
}
