using PoissonStats.Common;
using PoissonStats.Models;
using PoissonStats.Models.Additive;
using PoissonStats.Models.Multiplicative;

namespace PoissonStats;

/// <summary>A component that a model expression may name.</summary>
public sealed record CountModel
{
    private CountModel(Component component)
    {
        Name = component.Name;
        Kind = component.IsFactor ? "Multiplicative" : "Additive";
        Formula = component.Formula;
        Parameters = new ResultList<CountModelParameter>([
            .. component.Parameters.Select(parameter => new CountModelParameter(parameter)),
        ]);
    }

    /// <summary>The name to use in an expression.</summary>
    public string Name { get; }

    /// <summary><c>Additive</c> for a density, or <c>Multiplicative</c> for a factor on one.</summary>
    public string Kind { get; }

    /// <summary>The density or factor at energy E.</summary>
    public string Formula { get; }

    /// <summary>The parameters.</summary>
    public IReadOnlyList<CountModelParameter> Parameters { get; }

    internal static Component[] Components { get; } =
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

    /// <summary>Lists every component.</summary>
    public static IReadOnlyList<CountModel> All() => [.. Components.Select(component => new CountModel(component))];

    /// <summary>Returns the name.</summary>
    public override string ToString() => Name;
}

/// <summary>A parameter of a model component.</summary>
public sealed record CountModelParameter
{
    internal CountModelParameter(ParameterDefinition spec) =>
        (Name, Unit, Limits, FrozenAt, Alias) = (spec.Name, spec.Unit, spec.LimitText, spec.FrozenAt, spec.Alias);

    /// <summary>The name, which follows the component's and a dot.</summary>
    public string Name { get; }

    /// <summary>The unit in a fit through a response.</summary>
    public string Unit { get; }

    /// <summary>The default limits.</summary>
    public string Limits { get; }

    /// <summary>The value at which it is frozen unless it is given a start.</summary>
    public double? FrozenAt { get; }

    /// <summary>Its name in XSPEC, which is accepted too.</summary>
    public string? Alias { get; }

    /// <summary>Returns the name.</summary>
    public override string ToString() => Name;
}
