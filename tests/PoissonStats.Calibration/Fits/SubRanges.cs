using static PoissonStats.Calibration.FindingSection;

namespace PoissonStats.Calibration;

/// <summary>How often a sub-range of a fit is rejected, when the model is right and when it is wrong there.</summary>
internal static class SubRanges
{
    private const int Draws = 1500;
    private const int SimulatedDraws = 400;
    private const double Level = 0.05;

    private static readonly (double Low, double High)[] Bands = [(0.5, 1), (1, 3), (4, 7)];

    public static FindingSection Section =>
        new(
            "sub-ranges",
            "False alarms in a sub-range of a fit, or with a line at 6.4 keV the power. With a background, C takes "
                + "39 refits.",
            () => [.. RightModels().SelectMany(MeasureBands), .. ((double[])[0.5, 1]).SelectMany(MeasureLine)]
        );

    /// <summary>The p-values that each test gives to each band of the same fits.</summary>
    public static double?[][] PValues(Scene scene, int draws, Func<CountData, double>[] tests)
    {
        Scene started = scene.FromTruth();
        var trials = Trials(scene.Seed, draws, random =>
        {
            CountData fitted = started.Fitted(random);
            return ValueTuple.Create(Array.ConvertAll(tests, test => test(fitted)));
        });
        return [.. tests.Select((_, t) => Array.ConvertAll(trials, trial => trial?.Item1[t]))];
    }

    public static double ByC(CountData fitted, (double, double) band, CashMethod method = CashMethod.Calibrated) =>
        CashTest
            .Run(
                In(fitted, band),
                new()
                {
                    Method = method,
                    Simulations = 39,
                    SignificanceLevel = 0.1,
                    Threads = 1,
                }
            )
            .PValue;

    private static double ByCombined(CountData fitted, (double, double) band) =>
        CombinedTest.Run(In(fitted, band)).PValue;

    private static CountData In(CountData fitted, (double, double) band) =>
        CountSelection.Of(fitted, new() { Range = band }).Data;

    private static Scene[] RightModels() =>
        [
            new(Instrument.Sample, 100),
            new(Instrument.Sample, 1000),
            new(Instrument.Sample, 1000, Grouping: 5),
            new(Instrument.Sample, 1e4, Grouping: 400),
            new(Instrument.Sample, 1e5),
            new(Instrument.Sample, 1000, Form: Form.Joint),
            new(Instrument.Sample, 1000, 0.2, 0.5),
            new(Instrument.Sample, 1000, 0.2, 0.5, Grouping: 20),
        ];

    private static IEnumerable<Finding> MeasureBands(Scene scene)
    {
        (string Name, Func<CountData, (double, double), double> Judge)[] tests =
        [
            ("C", (fitted, band) => ByC(fitted, band)),
            ("Combined", ByCombined),
            ("Kaastra", (fitted, band) => ByC(fitted, band, CashMethod.Kaastra)),
        ];
        var cases = (from band in Bands from test in tests.Take(scene.Alpha > 0 ? 2 : 3) select (band, test)).ToArray();
        double?[][] pValues = PValues(
            scene,
            scene.Alpha > 0 ? SimulatedDraws : Draws,
            [.. cases.Select(each => (Func<CountData, double>)(fitted => each.test.Judge(fitted, each.band)))]
        );
        return cases.Zip(pValues, (each, p) => Alarms(scene, each.band, each.test.Name, p));
    }

    private static IEnumerable<Finding> MeasureLine(double width)
    {
        double area = width * Math.Pow(6.4, -Scene.Index);
        double[] values = [Scene.Column, 1, Scene.Index, 1, area, 6.4, 0.1];
        var scene = new Scene(Instrument.Sample, 1000)
        {
            Truth = Instrument.Sample.Counts("wabs*(powerlaw+gaussian)", values, 1000),
        };
        string name = FormattableString.Invariant($"{scene}; a line of {width} keV");
        foreach ((double, double) band in ((double, double)[])[(0.5, 7), (6, 7)])
        {
            double?[][] p = PValues(scene, SimulatedDraws, [fit => ByC(fit, band), fit => ByCombined(fit, band)]);
            yield return Alarms(name, band, "C", p[0]);
            yield return Alarms(name, band, "Combined", p[1]);
        }
    }

    // A simulated p-value can equal the level, and is then an alarm.
    private static Finding Alarms(object scene, (double Low, double High) band, string test, double?[] pValues) =>
        Rejected(FormattableString.Invariant($"{scene}; {band.Low} to {band.High} keV"), test, pValues, Level + 1e-9);
}
