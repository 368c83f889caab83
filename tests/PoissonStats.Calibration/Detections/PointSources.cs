namespace PoissonStats.Calibration;

/// <summary>Both image methods on the scene of Mighell (2000, section 4).</summary>
internal static class PointSources
{
    private const int Width = 60;
    private const int Height = 50;
    private const int Trials = 2000;
    private const double Photons = 40;

    public static readonly int[] FaintPhotons = [10, 20];

    private static readonly Scenario Cell = new(Shape.Flat, Width * Height, 0.06, 1);
    private static readonly PointSpread Cone = PointSpread.Cone(10);

    public static Section FalseAlarms =>
        new(
            "blank-images",
            "False alarms of `Find-PointSource -ConeRadius 10 -Simulations 99` on 60 × 50 pixels. Any excess "
                + "pixel is the paper's own rule, which states no rate for an image.",
            () =>
                Row.Measure(
                    "blank-images",
                    Cell,
                    ["Likelihood", "Mighell", "Any excess pixel", "Local PValue"],
                    Trials,
                    random =>
                    {
                        CountImage image = Draw(random, 0, 0, 0);
                        PointSource likelihood = Find(image, PointSourceMethod.Likelihood, 99),
                            mighell = Find(image, PointSourceMethod.Mighell, 99);
                        return
                        [
                            Section.Alarm(likelihood.GlobalPValue, likelihood.Warning),
                            Section.Alarm(mighell.GlobalPValue, mighell.Warning),
                            Section.Event(mighell.ExcessPixels > 0),
                            Section.Alarm(likelihood.PValue),
                        ];
                    }
                )
        );

    public static Section Coverage => CoverageAt("image-source", 33, 26);

    public static Section CoverageAtAnEdge => CoverageAt("image-edge", 3, 26);

    public static FindingSection Power =>
        new(
            "image-power",
            "The power of `Find-PointSource`, with 19 draws, against a source in the middle of the images of `blank-images`.",
            () =>
                from photons in FaintPhotons
                from method in Enum.GetValues<PointSourceMethod>()
                select FindingSection.Alarms($"{photons} photons", $"{method}", photons, 300, random =>
                    Section.Alarm(Find(Draw(random, photons, 33, 26), method, 19).GlobalPValue)
                )
        );

    private static Section CoverageAt(string name, int x, int y) =>
        new(
            name,
            $"Coverage of the 95% region and limits, for {Photons} photons at a random place in pixel ({x}, {y}).",
            () =>
                Row.Measure(
                    name,
                    Cell,
                    ["Likelihood position", "Likelihood intensity", "Mighell position", "Mighell intensity"],
                    Trials / 2,
                    random =>
                    {
                        CountImage image = Draw(
                            random,
                            Photons,
                            x - 0.5 + random.NextDouble(),
                            y - 0.5 + random.NextDouble()
                        );
                        return
                        [
                            .. Enum.GetValues<PointSourceMethod>()
                                .Select(method => Find(image, method, 19))
                                .SelectMany(source =>
                                    (Outcome[])
                                        [
                                            Section.Event(source.Region.Contains(new ImagePixel(x, y)))
                                                | (source.Warning is null ? 0 : Outcome.Warned),
                                            Section.Event(
                                                source.IntensityLower <= Photons && Photons <= source.IntensityUpper
                                            ),
                                        ]
                                ),
                        ];
                    }
                )
        );

    private static PointSource Find(CountImage image, PointSourceMethod method, int simulations) =>
        PointSourceSearch.Find(image, Cone, new PointSourceOptions { Method = method, Simulations = simulations });

    // The cone is taken at pixel centres, apart from the product's own PSF.
    private static CountImage Draw(RandomStream random, double photons, double x, double y)
    {
        double Mean(int pixel) =>
            Cell.Mean
            + (
                photons
                * 3
                / (100 * Math.PI)
                * Math.Max(0, 1 - (double.Hypot((pixel % Width) + 1 - x, (pixel / Width) + 1 - y) / 10))
            );
        return new CountImage(
            "draw",
            new FitsImage(
                Width,
                Height,
                [.. Enumerable.Range(0, Cell.Bins).Select(pixel => Sampling.Poisson(random, Mean(pixel)))]
            )
        );
    }
}
