using PoissonStats.Models.Additive;

namespace PoissonStats.Models.Multiplicative;

internal sealed class GaussianAbsorption()
    : BinByBinComponent(
        "gabs",
        "exp(-Strength x a Gaussian of unit area)",
        ParameterDefinition.Center,
        ParameterDefinition.Sigma,
        new("Strength", ParameterKind.Depth, "keV")
    )
{
    private const int Center = 0;
    private const int Sigma = 1;
    private const int Strength = 2;

    public override ComponentKind Kind => ComponentKind.Multiplicative;

    protected override bool NeedsPositiveAxis => false;

    protected override double InBin(ModelBin bin, ReadOnlySpan<double> p, Span<double> derivatives)
    {
        double z = (bin.Center - p[Center]) / p[Sigma];
        double profile = GaussianLine.UnitDensity(z) / p[Sigma];
        double depth = p[Strength] * profile;
        double value = Math.Exp(-depth);
        derivatives[Center] = -value * depth * z / p[Sigma];
        derivatives[Sigma] = -value * depth * ((z * z) - 1) / p[Sigma];
        derivatives[Strength] = -value * profile;
        return value;
    }
}
