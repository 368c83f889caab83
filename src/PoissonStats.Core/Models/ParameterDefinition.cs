namespace PoissonStats.Models;

/// <summary>A component's parameter. <paramref name="Alias"/> is its name in XSPEC.</summary>
internal sealed record ParameterDefinition(
    string Name,
    ParameterKind Kind,
    string Unit = "",
    string? Alias = null,
    double? FrozenAt = null
)
{
    public static ParameterDefinition Norm { get; } = new("Norm", ParameterKind.Norm, "photons/cm2/s/keV");

    public static ParameterDefinition Index { get; } =
        new("Index", ParameterKind.Shape, Alias: "PhoIndex")
        {
            Limits = ParameterLimits.PlusMinusTen,
            Start = (_, _, share) => (5 * share) - 0.5,
        };

    public static ParameterDefinition Pivot { get; } = new("Pivot", ParameterKind.Pivot, "keV", "pivotE", 1);

    public static ParameterDefinition LineArea { get; } = new("Norm", ParameterKind.LineArea, "photons/cm2/s");

    public static ParameterDefinition Center { get; } = new("Center", ParameterKind.Position, "keV", "LineE");

    public static ParameterDefinition Sigma { get; } = new("Sigma", ParameterKind.Width, "keV");

    public ParameterLimits Limits { get; init; } = ParameterLimits.Of(Kind);

    public StartRule Start { get; init; } = ParameterStarts.Of(Kind);

    /// <summary>Whether it acts by ratios, so that steps in its logarithm suit it.</summary>
    public bool IsGeometric =>
        Kind
            is ParameterKind.Norm
                or ParameterKind.Factor
                or ParameterKind.Scale
                or ParameterKind.Width
                or ParameterKind.Pivot;

    /// <summary>Whether a density is proportional to it.</summary>
    public bool IsAmplitude => Kind is ParameterKind.Norm or ParameterKind.Coefficient or ParameterKind.LineArea;

    /// <summary>Whether it is the strength of a line or an edge, which vanishes where this is 0.</summary>
    public bool IsStrength => Kind is ParameterKind.LineArea or ParameterKind.Depth;

    /// <summary>Whether the formula has a meaning at this value, whatever limits are set.</summary>
    public bool IsDefinedAt(double value) =>
        Kind switch
        {
            ParameterKind.Scale or ParameterKind.Pivot => value > 0,
            ParameterKind.Width => value >= 0,
            _ => true,
        };
}
