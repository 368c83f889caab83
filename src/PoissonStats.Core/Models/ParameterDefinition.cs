namespace PoissonStats.Models;

/// <summary>What a parameter does, which sets its default limits and where its start is sought.</summary>
internal enum ParameterKind
{
    Norm,
    Coefficient,
    LineArea,
    Depth,
    Factor,
    Index,
    Curvature,
    Column,
    Scale,
    Position,
    Width,
    Pivot,
}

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

    public static ParameterDefinition Index { get; } = new("Index", ParameterKind.Index, Alias: "PhoIndex");

    public static ParameterDefinition Pivot { get; } = new("Pivot", ParameterKind.Pivot, "keV", "pivotE", 1);

    public static ParameterDefinition LineArea { get; } = new("Norm", ParameterKind.LineArea, "photons/cm2/s");

    public static ParameterDefinition Center { get; } = new("Center", ParameterKind.Position, "keV", "LineE");

    public static ParameterDefinition Sigma { get; } = new("Sigma", ParameterKind.Width, "keV");

    /// <summary>Whether it acts by ratios, so that steps in its logarithm suit it.</summary>
    public bool IsGeometric =>
        Kind
            is ParameterKind.Norm
                or ParameterKind.Factor
                or ParameterKind.Scale
                or ParameterKind.Width
                or ParameterKind.Pivot;

    /// <summary>The default limits in words.</summary>
    public string LimitText =>
        Kind switch
        {
            ParameterKind.Norm or ParameterKind.Factor or ParameterKind.Depth => "0 or more",
            ParameterKind.Index or ParameterKind.Curvature => "-10 to 10",
            ParameterKind.Column => "0 to 1e5",
            ParameterKind.Scale or ParameterKind.Pivot => "narrowest bin/100 to 1e4 x top of range",
            ParameterKind.Position => "the range of the data",
            ParameterKind.Width => "narrowest bin/4 to width of range",
            _ => "none",
        };

    public (double Low, double High) DefaultLimits(AxisRange axis) =>
        Kind switch
        {
            ParameterKind.Norm or ParameterKind.Factor or ParameterKind.Depth => (0, double.PositiveInfinity),
            ParameterKind.Index or ParameterKind.Curvature => (-10, 10),
            ParameterKind.Column => (0, 1e5),
            ParameterKind.Scale or ParameterKind.Pivot => (axis.Finest / 100, 1e4 * Math.Max(axis.High, axis.Span)),
            ParameterKind.Position => (axis.Low, axis.High),
            ParameterKind.Width => (axis.Finest / 4, axis.Span),
            _ => (double.NegativeInfinity, double.PositiveInfinity),
        };

    /// <summary>Whether the formula has a meaning at this value, whatever limits are set.</summary>
    public bool IsDefinedAt(double value) =>
        Kind switch
        {
            ParameterKind.Scale or ParameterKind.Pivot => value > 0,
            ParameterKind.Width => value >= 0,
            _ => true,
        };
}

/// <summary>The range that data cover, and the narrowest bin on which their model is evaluated.</summary>
internal readonly record struct AxisRange(double Low, double High, double Finest)
{
    public double Span => High - Low;

    public AxisRange Union(AxisRange other) =>
        new(Math.Min(Low, other.Low), Math.Max(High, other.High), Math.Min(Finest, other.Finest));
}
