using static PoissonStats.Calibration.FindingSection;

namespace PoissonStats.Calibration;

/// <summary>The bias and the intervals of fits by the shifted Poisson statistic.</summary>
internal static class ShiftedFits
{
    private const int Draws = 3000;

    public static FindingSection Section =>
        new(
            "verdict-shifted",
            "Fits by ShiftedPoisson, with NH free to be negative: the median index beside W's, and the coverage "
                + "of 90% intervals.",
            () => Instrument.HasChandra ? Scenes().SelectMany(scene => Measure(scene.WithFreeColumn())) : []
        );

    private static Scene[] Scenes() =>
        [
            new(Instrument.Chandra, 300, 0.2, 0.2),
            new(Instrument.Chandra, 300, 1, 1),
            new(Instrument.Chandra, 300, 1, 0.2),
            new(Instrument.Sample, 300, 1, 1, Grouping: 5),
            new(Instrument.Sample, 1e4, 0.05, 3),
            new(Instrument.Sample, 1e4, 1, 3, Grouping: 200),
        ];

    private static IEnumerable<Finding> Measure(Scene scene)
    {
        static double MedianIndex(IEnumerable<double?> values) =>
            MathNet.Numerics.Statistics.Statistics.Median(values.OfType<double>());

        var byW = new CountFitter(Scene.Model, scene.Options);
        var shifted = new CountFitter(
            Scene.Model,
            scene.Options with
            {
                FitStatistic = FitStatistic.ShiftedPoisson,
                Confidence = 0.9,
            }
        );
        var fits = Trials(scene.Seed, Draws, random => new ArraySegment<FitParameter>([
            .. shifted.Fit(scene.Draw(random)).Parameters,
        ]));
        double?[] biased = Trials(scene.Seed, 300, random => byW.Fit(scene.Draw(random)).Parameters[2].Value);

        yield return new($"{scene}", "Index", MedianIndex(fits.Select(fit => fit?[2].Value)), Draws);
        yield return new($"{scene}", "Index by W", MedianIndex(biased), biased.Length);
        (string Name, double Value)[] truths = [("NH", Scene.Column), ("Norm", scene.Norm), ("Index", Scene.Index)];
        for (int j = 0; j < truths.Length; j++)
        {
            int covered = fits.Count(fit => fit?[j].Lower <= truths[j].Value && truths[j].Value <= fit?[j].Upper);
            yield return Finding.Rate(scene, $"{truths[j].Name} covered", covered, Draws);
        }
    }
}
