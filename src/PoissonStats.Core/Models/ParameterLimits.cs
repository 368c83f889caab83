namespace PoissonStats.Models;

/// <summary>A parameter's default limits, in words and on the axis of given data.</summary>
internal sealed record ParameterLimits(string Text, Func<AxisRange, (double Low, double High)> On)
{
    public static ParameterLimits PlusMinusTen { get; } = new("-10 to 10", _ => (-10, 10));

    public static ParameterLimits Of(ParameterKind kind) =>
        kind switch
        {
            ParameterKind.Norm or ParameterKind.Factor or ParameterKind.Depth => new("0 or more", _ =>
                (0, double.PositiveInfinity)
            ),
            ParameterKind.Scale or ParameterKind.Pivot => new("narrowest bin/100 to 1e4 x top of range", axis =>
                (axis.Finest / 100, 1e4 * Math.Max(axis.High, axis.Span))
            ),
            ParameterKind.Position => new("the range of the data", axis => (axis.Low, axis.High)),
            ParameterKind.Width => new("narrowest bin/4 to width of range", axis => (axis.Finest / 4, axis.Span)),
            _ => new("none", _ => (double.NegativeInfinity, double.PositiveInfinity)),
        };
}
