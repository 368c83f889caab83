namespace PoissonStats.Calibration;

/// <summary>A scene whose truth is not of the kind that is fitted.</summary>
/// <param name="Prototype">The percent that a numpy prototype of the test rejected at a true 1%, from 200 draws.</param>
internal sealed record WrongModel(string Name, Scene Scene, double Prototype)
{
    public static WrongModel[] On(Instrument instrument)
    {
        // As in the prototype's study, NH has no lower limit.
        var free = new FitOptions { Limit = new Dictionary<string, (double, double)> { ["wabs.NH"] = (-10, 1e5) } };
        Scene Of(double counts, string truth, double[] values) =>
            new(instrument, counts) { Truth = instrument.Counts(truth, values, counts), Options = free };
        Scene ByPowerLaw(Scene scene) => scene with { Expression = "powerlaw", Options = new() };

        return
        [
            new("Blackbody of 0.6 keV; power law", ByPowerLaw(Of(100, "bbody", [1, 0.6])), 94),
            new("NH 0.5; unabsorbed power law", ByPowerLaw(Of(300, Scene.Model, [0.5, 1, 1.8, 1])), 100),
            new("Blackbody of 0.6 keV", Of(1000, "bbody", [1, 0.6]), 100),
            new("Index 1.2 to 2.8 at 2.5 keV", Of(1000, "wabs*bknpower", [0.3, 1, 1.2, 2.5, 2.8]), 82),
            new("Edge of depth 0.9 at 1.3 keV", Of(1000, "wabs*edge*powerlaw", [0.3, 1.3, 0.9, 1, 1.8, 1]), 96),
            new(
                "Line at 6.4 keV; 1 keV equivalent width",
                Of(1000, "wabs*(powerlaw+gaussian)", [0.3, 1, 1.8, 1, Math.Pow(6.4, -1.8), 6.4, 0.05]),
                53
            ),
            new("100% scatter between channels", Of(100, Scene.Model, [0.3, 1, 1.8, 1]) with { Scatters = true }, 76),
        ];
    }
}
