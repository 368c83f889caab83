using static PoissonStats.Calibration.FindingSection;

namespace PoissonStats.Calibration;

/// <summary>How often the combined test rejects a right model.</summary>
internal static class FalseAlarms
{
    public static readonly double[] PlainCounts = [30, 100, 300, 1000, 1e4, 1e6];

    public static FindingSection Usual =>
        new("verdict-alarms", "False alarms of `Measure-CountFit`. Fits through Grating start at the truth.", () =>
            Scenes()
                .SelectMany(scene => Measure(scene, scene.Instrument == Instrument.Sample ? 6000 : 4000, [0.05, 0.01]))
        );

    public static FindingSection FarTail =>
        new("verdict-tail", "The same down to 0.01%, on fits that start at the truth.", () =>
            TailScenes().SelectMany(scene => Measure(scene.FromTruth(), 300_000, [0.05, 0.01, 1e-3, 1e-4]))
        );

    public static FindingSection Joint =>
        new(
            "verdict-joint",
            "`Measure-SimultaneousFit -Test Combined` on spectra that share NH and the index. Power is at 1%, "
                + "when one has an index of 2.4.",
            () =>
                new (Scene Scene, int Spectra)[]
                {
                    (new(Instrument.Sample, 300), 2),
                    (new(Instrument.Sample, 300), 12),
                    (new(Instrument.Sample, 300, 0.2, 1), 4),
                }.SelectMany(cell => MeasureJoint(cell.Scene.FromTruth(), cell.Spectra))
        );

    public static IEnumerable<Finding> Measure(Scene scene, int trials, double[] levels)
    {
        var results = Trials(scene.Seed, trials, random =>
        {
            CombinedResult result = scene.Judge(random);
            return (result.PValue, Warned: result.Warning is not null);
        });
        double?[] pValues = Array.ConvertAll(results, result => result?.PValue);
        return
        [
            .. levels.Select(level => Rejected(scene, $"At {100 * level:0.##}%", pValues, level)),
            Finding.Rate(scene, "Warned", results.Count(result => result?.Warned == true), trials),
            Finding.Rate(scene, "Unjudged", results.Count(result => result is null), trials),
        ];
    }

    private static IEnumerable<Scene> Scenes()
    {
        (Instrument ccd, Instrument grating) = (Instrument.Sample, Instrument.Grating);
        Scene[] onSample =
        [
            .. PlainCounts.Select(counts => new Scene(ccd, counts)),
            new(ccd, 100, Grouping: 1),
            new(ccd, 300, Grouping: 5),
            new(ccd, 1e4, Grouping: 25),
            .. from counts in (double[])[30, 100, 1000, 1e6]
            from alpha in (double[])[0.02, 0.2, 1]
            select new Scene(ccd, counts, alpha, 1),
            new(ccd, 300, 1, 0.2),
            new(ccd, 300, 0.05, 0.2),
            new(ccd, 300, 1, 3),
            new(ccd, 1e4, 0.2, 3),
            new(ccd, 300, 0.2, 1, 1),
            new(ccd, 300, 1, 1, 5),
            new(ccd, 1e4, 0.05, 1, 25),
            .. ((double[])[30, 300, 1e4, 1e6]).Select(counts => new Scene(ccd, counts, Form: Form.Table)),
            new(ccd, 300, Grouping: 5, Form: Form.Table),
            new(ccd, 1e4, Grouping: 25, Form: Form.Table),
            new(ccd, 300, 0.2, 1, Form: Form.Table),
            new(ccd, 1e4, 1, 1, Form: Form.Table),
            new(ccd, 300, 1, 1, Form: Form.BackgroundErrors),
            new(ccd, 1e5, 1, 3, Form: Form.BackgroundErrors),
            new(ccd, 1e4, Form: Form.Values),
            new(ccd, 100, Form: Form.Joint),
            new(ccd, 1000, 0.2, 1, Form: Form.Joint),
        ];
        Scene[] onGrating =
        [
            .. ((double[])[30, 300, 1e4, 1e6]).Select(counts => new Scene(grating, counts)),
            new(grating, 3000, Grouping: 20),
            new(grating, 100, 0.02, 1),
            new(grating, 300, 0.2, 1),
            new(grating, 1000, 1, 1),
            new(grating, 1e4, 0.2, 1, 10),
            new(grating, 1e6, 1, 0.2),
            new(grating, 300, Form: Form.Table),
            new(grating, 1e5, Form: Form.Table),
        ];
        return onSample.Concat(onGrating.Select(scene => scene.FromTruth()));
    }

    private static Scene[] TailScenes() =>
        [
            new(Instrument.Sample, 100, 1, 1),
            new(Instrument.Sample, 300, 0.2, 1),
            new(Instrument.Sample, 1000, 0.02, 1),
            new(Instrument.Sample, 100),
            new(Instrument.Sample, 1e5, Form: Form.Table),
            new(Instrument.Grating, 300),
        ];

    private static IEnumerable<Finding> MeasureJoint(Scene scene, int spectra)
    {
        static double PValue(CountFit fit, GoodnessTest test)
        {
            SimultaneousFitResult result = SimultaneousFit.Measure(fit.Datasets(), new() { Test = test });
            return Math.Min(result.PValue, result.Groups.Min(group => group.GlobalPValue));
        }

        string name = $"{spectra} spectra; {scene}";
        double?[] right = Trials(scene.Seed + spectra, 4000, random =>
            PValue(scene.FittedJointly(random, spectra), GoodnessTest.Combined)
        );
        Scene steep = scene with
        {
            Truth = scene.Instrument.Counts(Scene.Model, [Scene.Column, 1, 2.4, 1], scene.Counts),
        };
        double?[] Wrong(GoodnessTest test) =>
            Trials(scene.Seed, 500, random => PValue(scene.FittedJointly(random, spectra, steep), test));

        yield return Rejected(name, "At 5%", right, 0.05);
        yield return Rejected(name, "At 1%", right, 0.01);
        yield return Rejected(name, "Power", Wrong(GoodnessTest.Combined), 0.01);
        if (scene.Alpha == 0)
        {
            yield return Rejected(name, "Power of C", Wrong(GoodnessTest.Cash), 0.01);
        }
    }
}
