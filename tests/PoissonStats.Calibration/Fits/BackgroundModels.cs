using static PoissonStats.Calibration.FindingSection;

namespace PoissonStats.Calibration;

/// <summary>Fits of a source together with a model of its background.</summary>
internal static class BackgroundModels
{
    private const int Draws = 2000;
    private const int PowerDraws = 400;

    private static readonly CountFitter Fitter = new(
        Scene.Model,
        new() { BackgroundExpression = "powerlaw", Confidence = 0.9 }
    );

    public static FindingSection Section =>
        new(
            "background-model",
            "A background that is a power law of index 0.5, fitted as one: false alarms in each region and in "
                + "both, and coverage of 90% intervals. Power is the combined test's when a fifth of the background "
                + "is a missed line.",
            () => Scenes().SelectMany(Measure)
        );

    private static Scene[] Scenes() =>
        [
            new(Instrument.Sample, 100, 1, 1),
            new(Instrument.Sample, 300, 0.2, 0.2),
            new(Instrument.Sample, 300, 1, 1),
            new(Instrument.Sample, 1e4, 0.2, 1),
        ];

    private static IEnumerable<Finding> Measure(Scene scene)
    {
        var combined = new SimultaneousOptions { Test = GoodnessTest.Combined };
        var results = Trials(scene.Seed, Draws, random =>
        {
            CountFit fit = Fitter.Fit(Draw(scene, random, lineShare: 0));
            IReadOnlyList<CountData> regions = fit.Datasets();
            bool Holds(int place, double truth) =>
                fit.Parameters[place].Lower <= truth && truth <= fit.Parameters[place].Upper;

            return new ArraySegment<bool>([
                CombinedTest.Run(regions[0]).PValue < 0.05,
                CombinedTest.Run(regions[1]).PValue < 0.05,
                SimultaneousFit.Measure(regions, combined).PValue < 0.05,
                SimultaneousFit.Measure(regions).PValue < 0.05,
                Holds(1, scene.Norm),
                Holds(2, Scene.Index),
                Holds(5, 0.5),
            ]);
        });
        string[] measures =
        [
            "Source region",
            "Background region",
            "Both combined",
            "Both by C",
            "Norm covered",
            "Index covered",
            "Background's index covered",
        ];
        double?[] wrong = Trials(scene.Seed, PowerDraws, random =>
            SimultaneousFit.Measure(Fitter.Fit(Draw(scene, random, lineShare: 0.2)).Datasets(), combined).PValue
        );
        return
        [
            .. measures.Select(
                (measure, i) => Finding.Rate(scene, measure, results.Count(each => each?[i] == true), Draws)
            ),
            Rejected(scene, "Power", wrong, 0.05),
        ];
    }

    private static CountData Draw(Scene scene, RandomStream random, double lineShare)
    {
        CountData axis = scene.Instrument.Spectrum;
        double total = scene.Counts * scene.Background / scene.Alpha;
        double[] smooth = [.. axis.Low!.Zip(axis.High!, (low, high) => Math.Sqrt(high) - Math.Sqrt(low))];
        double[] line =
        [
            .. axis.Low!.Zip(axis.High!, (low, high) =>
                Math.Exp(-0.5 * Math.Pow((((low + high) / 2) - 1.5) / 0.05, 2))
            ),
        ];
        double[] means =
        [
            .. smooth.Zip(line, (a, b) =>
                total * (((1 - lineShare) * a / smooth.Sum()) + (lineShare * b / line.Sum()))
            ),
        ];
        return scene.Instrument.Observe(
            new([.. scene.Truth.Zip(means, (source, back) => Sampling.Poisson(random, source + (scene.Alpha * back)))])
            {
                BackgroundCounts = Array.ConvertAll(means, mean => Sampling.Poisson(random, mean)),
                BackgroundScale = Array.ConvertAll(means, _ => scene.Alpha),
            }
        );
    }
}
