using PoissonStats.Models.Additive;
using PoissonStats.Models.Multiplicative;
using PoissonStats.Models.Tables;

namespace PoissonStats.Models;

/// <summary>The components that an expression may name.</summary>
internal static class Catalog
{
    public static Component[] Components { get; } =
    [
        new PowerLaw(),
        new CutoffPowerLaw(),
        new BrokenPowerLaw(),
        new LogParabola(),
        new BlackBody(),
        new ExponentialDecay(),
        new PolynomialDensity(),
        new GaussianLine(),
        new LorentzLine(),
        new TableTemplate(),
        new ConstantFactor(),
        new PhotoelectricAbsorption(),
        new AbsorptionEdge(),
        new GaussianAbsorption(),
    ];
}
