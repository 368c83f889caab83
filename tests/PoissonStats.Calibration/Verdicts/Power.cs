using static PoissonStats.Calibration.FindingSection;

namespace PoissonStats.Calibration;

/// <summary>How often a wrong model is caught.</summary>
internal static class Power
{
    private const int Draws = 3000;
    private const int NullDraws = 4000;

    public static readonly string[] Tests = ["Combined at its true 1%", "C", "χ² on groups of 20", "Anderson–Darling"];

    public static FindingSection AgainstOthers =>
        new(
            "verdict-power",
            "Wrong models through Chandra, fitted with NH free to be negative, or by a bare power law where one "
                + "is named. Combined is at its stated 1%. The others are at their true 1%, from draws of the wrong "
                + "model's best fit. χ² has errors of √counts, Anderson–Darling is on the cumulative counts, and the "
                + "scatter is exponential.",
            () => Instrument.HasChandra ? WrongModel.On(Instrument.Chandra).SelectMany(Compare) : []
        );

    public static FindingSection WithBackground =>
        new(
            "verdict-power-other",
            "Wrong models that `Measure-CountFit` rejects at 1%, and of those the share with each `Cause`.",
            () => OtherScenes().SelectMany(wrong => Causes(wrong.Name, wrong.Scene))
        );

    private static IEnumerable<Finding> Compare(WrongModel wrong)
    {
        Scene scene = wrong.Scene;
        string name = $"{wrong}";
        var caught = Trials(scene.Seed, Draws, random => Evidence(scene, random));
        Scene right = scene with { Truth = BestFit(scene), Scatter = null };
        var chance = Trials(scene.Seed + 1, NullDraws, random => Evidence(right, random));

        yield return Rejected(name, "Combined", Array.ConvertAll(caught, p => p?[0]), 0.01);
        for (int test = 0; test < Tests.Length; test++)
        {
            double critical = chance.Select(p => p?[test] ?? 1).Order().ElementAt(NullDraws / 100);
            yield return Rejected(name, Tests[test], Array.ConvertAll(caught, p => p?[test]), critical);
        }
    }

    // The wrong model as it is fitted to endless data.
    private static double[] BestFit(Scene scene)
    {
        const double Many = 1e6;
        CountData exact = scene.Instrument.Observe(new(Array.ConvertAll(scene.Truth, mean => Math.Round(Many * mean))));
        return Array.ConvertAll(
            new CountFitter(scene.Expression, scene.Options).Fit(exact).Datasets()[0].Model!,
            mean => mean / Many
        );
    }

    // For each test, a number that is the smaller the worse the fit is.
    private static ArraySegment<double> Evidence(Scene scene, RandomStream random)
    {
        CountData channels = scene.Draw(random);
        CountData fitted = new CountFitter(scene.Expression, scene.Options).Fit(channels).Datasets()[0];
        return new([
            CombinedTest.Run(fitted).PValue,
            CashTest.Run(fitted).PValue,
            Chi2OnGroups(scene, channels),
            -AndersonDarling(fitted),
        ]);
    }

    private static double Chi2OnGroups(Scene scene, CountData channels)
    {
        CountData groups = scene.Instrument.Observe(channels, leastCounts: 20);
        if (groups.Bins <= scene.FreeParameters)
        {
            return 1;
        }

        var fitter = new CountFitter(scene.Expression, scene.Options with { FitStatistic = FitStatistic.Chi2 });
        CountFit fit = fitter.Fit(groups with { Error = Array.ConvertAll(groups.Counts, Math.Sqrt) });
        return Tails.Chi2Upper(fit.Statistic, fit.DegreesOfFreedom).Value;
    }

    private static double AndersonDarling(CountData fitted)
    {
        double[] data = Columnwise.SumsBefore(fitted.Counts),
            model = Columnwise.SumsBefore(fitted.Model);
        double Term(int i)
        {
            double share = model[i] / model[^1];
            return share is > 1e-12 and < 1 - 1e-12
                ? Math.Pow((data[i] / data[^1]) - share, 2) / (share * (1 - share)) * fitted.Model![i - 1]
                : 0;
        }

        return Enumerable.Range(1, fitted.Bins - 1).Sum(Term);
    }

    private static IEnumerable<(string Name, Scene Scene)> OtherScenes()
    {
        static Scene With(Scene scene, string truth, double[] values) =>
            scene with
            {
                Truth = scene.Instrument.Counts(truth, values, scene.Counts),
            };
        static (string, Scene) BlackBody(Scene scene) =>
            ("Blackbody of 0.6 keV; power law", With(scene, "bbody", [1, 0.6]) with { Expression = "powerlaw" });
        static (string, Scene) Line(Scene scene) =>
            (
                "Line at 4 keV; 0.5 keV equivalent width",
                With(scene, "wabs*(powerlaw+gaussian)", [0.3, 1, 1.8, 1, 0.5 * Math.Pow(4, -1.8), 4, 0.05])
            );

        Instrument ccd = Instrument.Sample;
        Scene[] forms =
        [
            new(ccd, 300),
            new(ccd, 300, 0.2, 0.2),
            new(ccd, 300, 1, 1),
            new(ccd, 300, 1, 1, Form: Form.BackgroundErrors),
            new(ccd, 300, Form: Form.Table),
            new(ccd, 300, Form: Form.Values),
        ];
        return
        [
            .. forms.Select(BlackBody),
            Line(new(ccd, 3000)),
            Line(new(ccd, 3000, 1, 1)),
            Line(new(ccd, 3000, Grouping: 25)),
            (
                "Absorption line at 1 keV; 5 eV equivalent width",
                With(new(Instrument.Grating, 1e4), "wabs*(powerlaw+gaussian)", [0.3, 1, 1.8, 1, -0.005, 1, 0.003])
            ),
            (
                "100% scatter between channels",
                new Scene(ccd, 300, 0.2, 1) { Scatter = random => -Math.Log(random.NextDouble()) }
            ),
        ];
    }

    private static IEnumerable<Finding> Causes(string truth, Scene scene)
    {
        string name = $"{truth}; {scene}";
        MisfitCause?[] causes = Trials(scene.Seed, 500, random => scene.Judge(random).Cause);
        int rejected = causes.Count(cause => cause is not (null or MisfitCause.None));
        return
        [
            Finding.Rate(name, "Rejected", rejected, causes.Length),
            .. Enum.GetValues<MisfitCause>()[1..]
                .Select(own =>
                    Finding.Rate(name, $"{own}", causes.Count(cause => cause == own), Math.Max(rejected, 1))
                ),
        ];
    }
}
