using static PoissonStats.Calibration.FindingSection;

namespace PoissonStats.Calibration;

/// <summary>How often the errors and limits of a table of lines hold the truth.</summary>
internal static class LineTableCoverage
{
    private const int Draws = 700;

    public static FindingSection Section =>
        new(
            "line-table",
            "Coverage of the errors, intervals and limits of `Find-SpectralLine -AtRedshift`, for a line of the "
                + "given equivalent width at 0.7 keV (Grating) or 6.4 keV. A limit holds if it is above the truth or "
                + "the line is detected, at 1%.",
            () => Cases().SelectMany(line => Measure(line, Draws))
        );

    public static Finding[] Measure(LineCase line, int draws)
    {
        (Scene scene, double flux) = line.Build();
        double width = line.Width;
        var fitter = new CountFitter(Scene.Model, scene.FromTruth().Options);
        var options = new LineTableOptions
        {
            RestWavelengths = [EnergyUnits.KeVAngstrom / line.Energy / 1.1],
            Redshifts = [0.1],
            Width = line.Sigma,
            Direction = width < 0 ? LineDirection.Absorption : LineDirection.Emission,
            SystematicFraction = line.Scatter,
        };
        var rows = Trials(scene.Seed, draws, random =>
            ValueTuple.Create(LineTable.Measure(fitter.Fit(scene.Draw(random)).Datasets()[0], options)[0])
        );
        Finding Rate(string measure, Func<LineMeasurement, bool> holds) =>
            Finding.Rate(line, measure, rows.Count(row => row is { } found && holds(found.Item1)), draws);

        static bool IsDetected(LineMeasurement row) => row.Status == LineStatus.Detected;
        return
        [
            Rate("Flux 1σ", row => Math.Abs(row.Flux!.Value - flux) <= row.FluxError),
            Rate("Flux interval", row => row.FluxLower <= flux && flux <= row.FluxUpper),
            Rate("Flux limit", row => IsDetected(row) || Math.Abs(flux) <= row.FluxLimit),
            Rate("Width 1σ", row => Math.Abs(row.EquivalentWidth!.Value - width) <= row.EquivalentWidthError),
            Rate("Width interval", row => row.EquivalentWidthLower <= width && width <= row.EquivalentWidthUpper),
            Rate("Width limit", row => IsDetected(row) || Math.Abs(width) <= row.EquivalentWidthLimit),
            Rate("Detected", IsDetected),
        ];
    }

    private static LineCase[] Cases() =>
        [
            new(new(Instrument.Grating, 3e5), -6),
            new(new(Instrument.Grating, 3e5, 0.2, 0.1), -25),
            new(new(Instrument.Grating, 1e6), -6, Scatter: 0.03),
            new(new(Instrument.Grating, 1e4), -20),
            new(new(Instrument.Sample, 3e4), 0),
            new(new(Instrument.Sample, 3e4), 120),
            new(new(Instrument.Sample, 3000), 2000),
            new(new(Instrument.Sample, 3000, 1, 1), 1000),
            new(new(Instrument.Sample, 1000, 1, 0.1), 1000),
            new(new(Instrument.Sample, 300), 1000),
        ];
}

/// <summary>A line on a continuum, with its equivalent width in mÅ on the grating and in eV elsewhere.</summary>
internal sealed record LineCase(Scene Continuum, double Width, double Scatter = 0)
{
    public double Energy => IsGrating ? 0.7 : 6.4;

    public double Sigma => IsGrating ? 6e-4 : 0.05;

    private bool IsGrating => Continuum.Instrument == Instrument.Grating;

    /// <summary>The scene with the line in it, and the line's true flux.</summary>
    public (Scene Scene, double Flux) Build()
    {
        double inKeV = Width / 1e3 * (IsGrating ? Energy * Energy / EnergyUnits.KeVAngstrom : 1);
        double passed = Math.Exp(-Scene.Column * PhotoelectricAbsorption.UnitDepth(Energy));
        double flux = inKeV * Continuum.Norm * Math.Pow(Energy, -Scene.Index) * passed;
        double[] line = Continuum.Instrument.Fold("gaussian", [flux, Energy, Sigma]);
        Scene scene = Continuum with
        {
            Truth = Columnwise.Sum(Continuum.Truth, line),
            Scatter = Scatter == 0 ? null : random => 1 + (Scatter * random.NextNormal()),
        };
        return (scene, flux);
    }

    public override string ToString()
    {
        string scatter = Scatter == 0 ? "" : FormattableString.Invariant($"; scatter {Scatter}");
        return FormattableString.Invariant($"{Continuum}{scatter}; {Width} {(IsGrating ? "mÅ" : "eV")}");
    }
}
