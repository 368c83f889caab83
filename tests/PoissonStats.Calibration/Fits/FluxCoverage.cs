using static PoissonStats.Calibration.FindingSection;

namespace PoissonStats.Calibration;

/// <summary>How often the 90% intervals of fluxes hold the truth.</summary>
internal static class FluxCoverage
{
    private const int Draws = 2000;

    private static readonly FluxOptions Observed = new() { Range = (0.5, 7) };
    private static readonly FluxOptions Unabsorbed = Observed with { Unabsorbed = true };

    public static FindingSection Sources =>
        new("flux-coverage", "Coverage of the 90% intervals of `Get-CountFlux`, from 0.5 to 7 keV.", () =>
            Scenes().SelectMany(Measure)
        );

    public static FindingSection Faint =>
        new(
            "flux-faint",
            "The same for faint sources of frozen shape, and for the equivalent width of a line at 6.4 keV on "
                + "3,000 counts. The upper end should lie above the truth in 95%.",
            () => [.. FaintScenes().SelectMany(MeasureFaint), .. ((double[])[0.05, 0.4, 2]).SelectMany(MeasureLine)]
        );

    private static Scene[] Scenes() =>
        [
            .. from counts in (double[])[50, 300, 1e4]
            from back in ((double Alpha, double Share)[])[(0, 0), (0.1, 0.2), (1, 1)]
            select new Scene(Instrument.Sample, counts, back.Alpha, back.Share),
            .. Instrument.HasChandra
                ? (Scene[])[new(Instrument.Chandra, 50), new(Instrument.Chandra, 300, 0.2, 0.2)]
                : [],
        ];

    private static IEnumerable<Scene> FaintScenes() =>
        [new(Instrument.Sample, 3, 0.1, 10), new(Instrument.Sample, 10, 0.1, 3), new(Instrument.Sample, 20, 1, 15)];

    private static FluxResult Truth(Scene scene, FluxOptions options) => Flux.Of(Scene.Model, scene.Values, options)[0];

    private static IEnumerable<Finding> Measure(Scene scene)
    {
        var fitter = new CountFitter(Scene.Model);
        (FluxResult observed, FluxResult unabsorbed) = (Truth(scene, Observed), Truth(scene, Unabsorbed));
        var held = Trials(scene.Seed, Draws, random =>
        {
            CountFit fit = fitter.Fit(scene.Draw(random));
            FluxResult seen = Flux.Of(fit, Observed)[0];
            FluxResult freed = Flux.Of(fit, Unabsorbed)[0];
            return (
                Energy: seen.EnergyFluxLower <= observed.EnergyFlux && observed.EnergyFlux <= seen.EnergyFluxUpper,
                Photons: seen.PhotonFluxLower <= observed.PhotonFlux && observed.PhotonFlux <= seen.PhotonFluxUpper,
                Freed: freed.EnergyFluxLower <= unabsorbed.EnergyFlux && unabsorbed.EnergyFlux <= freed.EnergyFluxUpper
            );
        });

        yield return Finding.Rate(scene, "Energy flux", held.Count(each => each?.Energy == true), Draws);
        yield return Finding.Rate(scene, "Photon flux", held.Count(each => each?.Photons == true), Draws);
        yield return Finding.Rate(scene, "Unabsorbed", held.Count(each => each?.Freed == true), Draws);
    }

    private static IEnumerable<Finding> MeasureFaint(Scene scene)
    {
        var shape = scene.Values.Where(value => value.Key != "powerlaw.Norm").ToDictionary();
        var fitter = new CountFitter(Scene.Model, new() { Freeze = shape });
        var ends = Trials(scene.Seed, Draws, random =>
        {
            FluxResult flux = Flux.Of(fitter.Fit(scene.Draw(random)), Observed)[0];
            return (flux.EnergyFluxLower, flux.EnergyFluxUpper);
        });
        return Ends(scene, ends, Truth(scene, Observed).EnergyFlux);
    }

    private static IEnumerable<Finding> MeasureLine(double width)
    {
        const string Lined = "wabs*(powerlaw+gaussian)";
        double area = width * Math.Pow(6.4, -Scene.Index);
        double[] counts = Instrument.Sample.Counts(Lined, [Scene.Column, 1, Scene.Index, 1, area, 6.4, 0.1], 3000);
        var scene = new Scene(Instrument.Sample, 3000) { Truth = counts };
        var place = new Dictionary<string, double> { ["gaussian.Center"] = 6.4, ["gaussian.Sigma"] = 0.1 };
        var fitter = new CountFitter(Lined, new() { Freeze = place });
        var ends = Trials(scene.Seed, Draws, random =>
        {
            FluxResult line = Flux.Of(fitter.Fit(scene.Draw(random)), Observed with { Components = ["gaussian"] })[0];
            return (line.EquivalentWidthLower, line.EquivalentWidthUpper);
        });
        return Ends(FormattableString.Invariant($"Sample; a line of {width} keV"), ends, width);
    }

    private static Finding[] Ends(object scene, (double? Lower, double? Upper)?[] ends, double truth) =>
        [
            Finding.Rate(scene, "Covered", ends.Count(each => each?.Lower <= truth && truth <= each?.Upper), Draws),
            Finding.Rate(scene, "Upper end above", ends.Count(each => truth <= each?.Upper), Draws),
            Finding.Rate(scene, "Upper limits", ends.Count(each => each?.Lower <= 0), Draws),
        ];
}
