namespace PoissonStats.Calibration;

/// <summary>A scene whose truth is not of the kind that is fitted.</summary>
/// <param name="Label">A shorter name, for the plot.</param>
internal sealed record WrongModel(string Label, string Name, Scene Scene)
{
    public override string ToString() => $"{Name}; {Scene.Counts} counts";

    public static WrongModel[] On(Instrument instrument)
    {
        Scene Of(double counts, string truth, double[] values) =>
            new Scene(instrument, counts) { Truth = instrument.Counts(truth, values, counts) }.WithFreeColumn();
        Scene ByPowerLaw(Scene scene) => scene with { Expression = "powerlaw", Options = new() };

        return
        [
            new("Blackbody", "Blackbody of 0.6 keV; power law", ByPowerLaw(Of(100, "bbody", [1, 0.6]))),
            new("Absorption", "NH 0.5; unabsorbed power law", ByPowerLaw(Of(300, Scene.Model, [0.5, 1, 1.8, 1]))),
            new("Blackbody", "Blackbody of 0.6 keV", Of(1000, "bbody", [1, 0.6])),
            new("Break", "Index 1.2 to 2.8 at 2.5 keV", Of(1000, "wabs*bknpower", [0.3, 1, 1.2, 2.5, 2.8])),
            new("Edge", "Edge of depth 0.9 at 1.3 keV", Of(1000, "wabs*edge*powerlaw", [0.3, 1.3, 0.9, 1, 1.8, 1])),
            new(
                "Line",
                "Line at 6.4 keV; 1 keV equivalent width",
                Of(1000, "wabs*(powerlaw+gaussian)", [0.3, 1, 1.8, 1, Math.Pow(6.4, -1.8), 6.4, 0.05])
            ),
            new(
                "Scatter",
                "100% scatter between channels",
                Of(100, Scene.Model, [0.3, 1, 1.8, 1]) with
                {
                    Scatter = random => -Math.Log(random.NextDouble()),
                }
            ),
        ];
    }
}
