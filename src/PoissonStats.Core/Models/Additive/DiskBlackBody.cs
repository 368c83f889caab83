using System.Numerics;
using static PoissonStats.Numerics.Elementary;

namespace PoissonStats.Models.Additive;

/// <summary>Rings of black bodies with T ∝ r^−p.</summary>
internal sealed class DiskBlackBody : LatticeDensity
{
    /// <summary>The p of a thin disc.</summary>
    public const double StandardExponent = 0.75;

    private const int Tin = 0;
    private const int Exponent = 1;

    private static readonly ParameterDefinition Area = new("Norm", ParameterKind.Norm, "(Rin/km)^2 cos i at 10 kpc");

    private DiskBlackBody(string name, string exponent, params ParameterDefinition[] parameters)
        : base(name, $"Norm 2.076e-3 Integral(r = 1..inf) r E^2 / (exp(E r^p/Tin) - 1) dr{exponent}", parameters) { }

    public override string Source =>
        HasExponent ? "Mineshige et al. 1994" : "Mitsuda et al. 1984; Makishima et al. 1986";

    public override string Difference =>
        HasExponent
            ? "The rings are integrated exactly, so p = 0.75 gives `diskbb`. XSPEC's values are up to 0.55% higher."
            : "The rings are integrated exactly. XSPEC's values are 0.07 to 0.08% higher.";

    private bool HasExponent => Parameters.Length > 2;

    public static DiskBlackBody Standard() => new("diskbb", ", with p = 0.75", InnerTemperature(0, 1000), Area);

    public static DiskBlackBody WithFreeExponent() =>
        new(
            "diskpbb",
            "",
            InnerTemperature(0.1, 10),
            new("p", ParameterKind.Shape)
            {
                Default = StandardExponent,
                Limits = ParameterLimits.Between(0.5, 1),
                Domain = new(0.1, 2, "the disc is computed for exponents from 0.1 to 2"),
                Start = (_, _, share) => 0.5 + (0.5 * share),
            },
            Area
        );

    protected override void Sample(ReadOnlySpan<double> p, ReadOnlySpan<int> wanted, LatticeCurve curve)
    {
        double exponent = HasExponent ? p[Exponent] : StandardExponent;
        double s = 2 / exponent;
        double logScale = Math.Log(1.0380e-3) + (3 * Math.Log(p[Tin]));
        for (int v = 0; v < curve.Energies.Length; v++)
        {
            Vector<double> x = Planck.Ratio(curve.Energies[v], p[Tin]);
            var (log, byLogX, byS) = HasExponent ? Planck.Disk(x, s) : ThinDisk.At(x);
            curve.LogVectors[v] = Line(logScale, 1, log);
            curve.SlopeVectors(Tin)[v] = Line(3, -1, byLogX) / p[Tin];
            if (HasExponent)
            {
                curve.SlopeVectors(Exponent)[v] = -s / exponent * byS;
            }
        }
    }

    private static ParameterDefinition InnerTemperature(double low, double high) =>
        ThermalParameters.Temperature("Tin", 1, low, high) with
        {
            Start = ThermalParameters.Shown,
        };
}
