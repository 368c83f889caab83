using System.Numerics;
using PoissonStats.Models.Additive;
using PoissonStats.Numerics;

namespace PoissonStats.Models.Multiplicative;

internal sealed class ConstantFactor()
    : Component(
        "constant",
        "Factor; alone or as a term of a sum, a flat density",
        new ParameterDefinition("Factor", ParameterKind.Factor)
    )
{
    public override bool IsFactor => true;

    public override bool NeedsPositiveAxis => false;

    public override Vector<double> Evaluate(in ModelBins bins, ReadOnlySpan<double> p, Span<Vector<double>> derivatives)
    {
        derivatives[0] = Vector<double>.One;
        return new(p[0]);
    }
}

internal sealed class PhotoelectricAbsorption()
    : Component(
        "wabs",
        "exp(-NH sigma(E)), Morrison & McCammon (1983)",
        new ParameterDefinition("NH", ParameterKind.Column, "1e22/cm2")
    )
{
    // Table 2 of the paper: up to each energy in keV, σE³ = C0 + C1·E + C2·E² in 1e-24 cm². The end rows extend
    // outward.
    private static readonly (double Top, double C0, double C1, double C2)[] Rows =
    [
        (0.100, 17.3, 608.1, -2150),
        (0.284, 34.6, 267.9, -476.1),
        (0.400, 78.1, 18.8, 4.3),
        (0.532, 71.4, 66.8, -51.4),
        (0.707, 95.5, 145.8, -61.1),
        (0.867, 308.9, -380.6, 294.0),
        (1.303, 120.6, 169.3, -47.7),
        (1.840, 141.3, 146.8, -31.5),
        (2.471, 202.7, 104.7, -17.0),
        (3.210, 342.7, 18.7, 0),
        (4.038, 352.2, 18.7, 0),
        (7.111, 433.9, -2.4, 0.75),
        (8.331, 629.0, 30.9, 0),
        (10.000, 701.2, 25.2, 0),
    ];

    public override bool IsFactor => true;

    /// <summary>The optical depth of 1e22 atoms per cm².</summary>
    public static double UnitDepth(double energy)
    {
        int row = 0;
        while (row < Rows.Length - 1 && energy >= Rows[row].Top)
        {
            row++;
        }

        return 0.01 * (Rows[row].C0 + (energy * (Rows[row].C1 + (energy * Rows[row].C2)))) / (energy * energy * energy);
    }

    public override Vector<double> Evaluate(in ModelBins bins, ReadOnlySpan<double> p, Span<Vector<double>> derivatives)
    {
        Vector<double> value = Elementary.Exp(-p[0] * bins.UnitDepth);
        derivatives[0] = -bins.UnitDepth * value;
        return value;
    }
}

internal sealed class AbsorptionEdge()
    : BinByBinComponent(
        "edge",
        "exp(-Depth (E/Threshold)^-3) from Threshold up",
        new("Threshold", ParameterKind.Position, "keV", "edgeE"),
        new("Depth", ParameterKind.Depth, Alias: "MaxTau")
    )
{
    public override bool IsFactor => true;

    protected override double Evaluate(ModelBin bin, ReadOnlySpan<double> p, Span<double> derivatives)
    {
        double threshold = p[0],
            depth = p[1];
        if (bin.High <= threshold)
        {
            derivatives.Clear();
            return 1;
        }

        // The bin that holds the threshold is absorbed only above it: a jump at its centre would leave Threshold no
        // slope to fit by.
        bool split = bin.Low < threshold;
        double share = split ? (bin.High - threshold) / bin.Width : 1,
            energy = split ? 0.5 * (threshold + bin.High) : bin.Center;
        double cube = Math.Pow(threshold / energy, 3),
            passed = Math.Exp(-depth * cube);
        double logSlope = (3 / threshold) - (split ? 1.5 / energy : 0);
        derivatives[0] = (split ? (1 - passed) / bin.Width : 0) - (share * passed * depth * cube * logSlope);
        derivatives[1] = -share * passed * cube;
        return 1 - share + (share * passed);
    }
}

internal sealed class GaussianAbsorption()
    : BinByBinComponent(
        "gabs",
        "exp(-Strength x a Gaussian of unit area)",
        ParameterDefinition.Center,
        ParameterDefinition.Sigma,
        new("Strength", ParameterKind.Depth, "keV")
    )
{
    public override bool IsFactor => true;

    public override bool NeedsPositiveAxis => false;

    protected override double Evaluate(ModelBin bin, ReadOnlySpan<double> p, Span<double> derivatives)
    {
        double sigma = p[1],
            z = (bin.Center - p[0]) / sigma,
            profile = GaussianLine.UnitDensity(z) / sigma;
        double depth = p[2] * profile,
            value = Math.Exp(-depth);
        derivatives[0] = -value * depth * z / sigma;
        derivatives[1] = -value * depth * ((z * z) - 1) / sigma;
        derivatives[2] = -value * profile;
        return value;
    }
}
