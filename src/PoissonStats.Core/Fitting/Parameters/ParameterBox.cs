using PoissonStats.Data.Snapshots;
using PoissonStats.Models;

namespace PoissonStats.Fitting.Parameters;

/// <summary>
/// The limits of one data group's parameters, the values given for them, and which of them are fitted.
/// </summary>
internal sealed record ParameterBox(ParameterDefinition[] Definitions)
{
    public double[] Low { get; private init; } = new double[Definitions.Length];

    public double[] High { get; private init; } = new double[Definitions.Length];

    public double?[] Given { get; private init; } = new double?[Definitions.Length];

    public bool[] Free { get; private init; } = new bool[Definitions.Length];

    /// <summary>For a parameter on the axis, the 1 + z by which its frame's energies exceed the data's.</summary>
    public double[] Stretch { get; } = Array.ConvertAll(Definitions, _ => 1.0);

    /// <summary>The limits that a group was fitted within.</summary>
    public static ParameterBox Of(ParameterDefinition[] definitions, GroupSnapshot group) =>
        new(definitions)
        {
            Low = group.Low,
            High = group.High,
            Free = [.. definitions.Select((_, slot) => group.Fitted.Contains(slot))],
        };

    /// <summary>A copy in which some more values are given.</summary>
    public ParameterBox With(int[] slots, double[] values) =>
        this with
        {
            Given = [.. Given.Select((given, j) => slots.Contains(j) ? values[j] : given)],
        };

    /// <summary>A copy in which some of the free parameters have no given values.</summary>
    public ParameterBox WithoutStarts(Func<int, bool> which) =>
        this with
        {
            Given = [.. Given.Select((given, j) => Free[j] && which(j) ? null : given)],
        };

    /// <summary>
    /// A copy in which some amplitudes are free within their default limits, and have no given values.
    /// </summary>
    public ParameterBox Freeing(int[] slots) =>
        this with
        {
            Low = [.. Low.Select((low, j) => slots.Contains(j) ? Definitions[j].Limits.Fixed.Low : low)],
            High = [.. High.Select((high, j) => slots.Contains(j) ? Definitions[j].Limits.Fixed.High : high)],
            Given = [.. Given.Select((given, j) => slots.Contains(j) ? null : given)],
            Free = [.. Free.Select((free, j) => free || slots.Contains(j))],
        };

    /// <summary>A copy in which linked parameters without limits of their own have those of free ones.</summary>
    public ParameterBox Unlinking(int[] slots, AxisRange data)
    {
        (double Low, double High) Of(ParameterDefinition definition, int j) =>
            slots.Contains(j) && (Low[j], High[j]) == definition.Limits.Fixed
                ? definition.Limits.On(data.Stretched(Stretch[j]))
                : (Low[j], High[j]);

        (double Low, double High)[] limits = [.. Definitions.Select(Of)];
        return this with { Low = [.. limits.Select(ends => ends.Low)], High = [.. limits.Select(ends => ends.High)] };
    }

    /// <summary>A copy in which a parameter must also keep within a distance of a value.</summary>
    public ParameterBox Within(int slot, double value, double distance) =>
        this with
        {
            Low = [.. Low.Select((low, j) => j == slot ? Math.Max(low, value - distance) : low)],
            High = [.. High.Select((high, j) => j == slot ? Math.Min(high, value + distance) : high)],
        };

    /// <summary>The values with every negative norm, area and coefficient set to 0.</summary>
    public double[] WithoutNegativeParts(double[] values) =>
        [.. values.Select((value, j) => Definitions[j].IsAmplitude && value < 0 ? 0 : value)];

    public int[] Where(Func<int, bool> condition) => [.. Enumerable.Range(0, Definitions.Length).Where(condition)];

    public bool IsAtLimit(int slot, double value) => value <= Low[slot] || value >= High[slot];

    public bool Allows(int slot, double value) => Clamp(slot, value) == value && Definitions[slot].IsDefinedAt(value);

    public double Clamp(int slot, double value) => Math.Clamp(value, Low[slot], High[slot]);

    /// <summary>
    /// Takes a step. A norm takes it in its logarithm, which straightens the valley between it and an index.
    /// </summary>
    public double Move(int slot, double from, double step, bool geometric = true)
    {
        bool inLogarithm = geometric && IsGeometric(slot, from);
        double to = inLogarithm ? from * Math.Exp(Math.Clamp(step / from, -100, 100)) : from + step;
        return Clamp(slot, to);
    }

    /// <summary>The inverse of <see cref="Move"/>; −∞ where no step in the logarithm gets there.</summary>
    public double StepTo(int slot, double from, double to, bool geometric = true) =>
        geometric && IsGeometric(slot, from) ? from * Math.Log(Math.Max(to, 0) / from) : to - from;

    private bool IsGeometric(int slot, double value) => Definitions[slot].IsGeometric && value > 0;
}
