using static PoissonStats.Calibration.DetectionPower;
using static PoissonStats.Calibration.FindingSection;

namespace PoissonStats.Calibration;

/// <summary>Comparisons of two fits on either side of the limits at which χ² gets a warning.</summary>
internal static class FaintComparisons
{
    private const int PowerDraws = 500;
    private const int SimulatedDraws = 2000;

    public static FindingSection Lines =>
        new(
            "compare-counts",
            "`Compare-CountFit` on 40 flat bins, for a line of either sign whose place and sigma are known: by χ², and with "
                + $"19 draws. Silent alarms come without a warning. Power is against emission of {CompareSigma}σ.",
            () =>
                new (double Width, double Mean)[]
                {
                    (0.25, 1),
                    (0.25, 2),
                    (0.25, 4),
                    (0.25, 12),
                    (2, 0.3),
                    (2, 3),
                }.SelectMany(cell => Line(cell.Width, cell.Mean))
        );

    public static FindingSection Slopes =>
        new(
            "compare-background",
            "The same for a slope, fitted by W to 400 flat bins of 3 source counts, with α 1.",
            () => ((double[])[3, 10]).SelectMany(Slope)
        );

    private static IEnumerable<Finding> Line(double width, double mean)
    {
        const int Bins = 40;
        var place = new Dictionary<string, double> { ["gaussian.Center"] = Bins / 2, ["gaussian.Sigma"] = width };
        double[] flat = [.. Enumerable.Repeat(mean, Bins)];
        double[] line = Injection.Gaussian(Bins, Bins / 2, width);
        var pair = new Pair(new("constant"), new("constant+gaussian", new() { Freeze = place }), Background: 0);
        return Measure(
            $"Sigma {width} bins; {mean} counts per bin",
            pair,
            flat,
            Injection.Add(flat, line, CompareSigma),
            10_000
        );
    }

    private static IEnumerable<Finding> Slope(double background)
    {
        const int Bins = 400;
        const double Source = 3;
        double[] flat = [.. Enumerable.Repeat(Source, Bins)];
        double[] slope = [.. Enumerable.Range(1, Bins).Select(bin => -Math.Log(Math.E * bin / Bins))];
        double[] total = Injection.Add([.. flat.Select(mean => mean + background)], slope, CompareSigma, most: Source);
        var level = new Dictionary<string, double> { ["powerlaw.Index"] = 0 };
        var pair = new Pair(
            new("powerlaw", new() { Freeze = level }),
            new("powerlaw", new() { Start = level }),
            background
        );
        return Measure(
            $"{background} background counts per bin",
            pair,
            flat,
            [.. total.Select(mean => mean - background)],
            4000
        );
    }

    private static IEnumerable<Finding> Measure(string scene, Pair pair, double[] right, double[] wrong, int trials)
    {
        long seed = Seeds.FromCounts([.. wrong, pair.Background]);
        Outcome?[] outcomes = Trials(seed, trials, random => pair.Compare(right, random));
        Finding Share(string measure, Outcome with, Outcome without = Outcome.None) =>
            Finding.Rate(scene, measure, outcomes.Count(each => (each & (with | without)) == with), trials);

        yield return Share("At 5%", Outcome.Hit);
        yield return Share("At 1%", Outcome.HitAtOnePercent);
        yield return Share("Silent", Outcome.Hit, without: Outcome.Warned);
        yield return Share("Warned", Outcome.Warned);
        yield return Share("Unjudged", Outcome.Unjudged);
        yield return Alarms(scene, "Power", seed, PowerDraws, random => pair.Compare(wrong, random));
        yield return Alarms(scene, "Simulated", seed, SimulatedDraws, random => pair.Compare(right, random, 19));
        yield return Alarms(scene, "Simulated power", seed, PowerDraws / 5, random => pair.Compare(wrong, random, 19));
    }

    /// <param name="Background">The mean of each bin in a background region as large as the source's, or 0.</param>
    private sealed record Pair(CountFitter Small, CountFitter Large, double Background)
    {
        public Outcome Compare(double[] source, RandomStream random, int? simulations = null)
        {
            var data = new CountData(Array.ConvertAll(source, mean => Sampling.Poisson(random, mean + Background)));
            if (Background > 0)
            {
                data = data with
                {
                    BackgroundCounts = Array.ConvertAll(source, _ => Sampling.Poisson(random, Background)),
                    BackgroundScale = Array.ConvertAll(source, _ => 1.0),
                };
            }

            return OtherFits.Compare(Small, Large, data, simulations);
        }
    }
}
