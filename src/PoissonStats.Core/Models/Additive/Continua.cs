using System.Numerics;
using System.Runtime.CompilerServices;
using PoissonStats.Numerics;
using static PoissonStats.Numerics.Elementary;

namespace PoissonStats.Models.Additive;

internal sealed class PowerLaw()
    : Component(
        "powerlaw",
        "Norm (E/Pivot)^-Index",
        ParameterDefinition.Norm,
        ParameterDefinition.Index,
        ParameterDefinition.Pivot
    )
{
    /// <summary>
    /// ∫x^−index dx from e^logLow over logWidth, and its derivative by the index; exact at index 1 too.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (Vector<double> Value, Vector<double> ByIndex) Integral(
        Vector<double> logLow,
        Vector<double> logWidth,
        double index
    )
    {
        // With z = (1 − index)·logWidth, the integrals of e^zt and t·e^zt over t from 0 to 1: by series, or where z is
        // large exactly.
        Vector<double> z = (1 - index) * logWidth,
            z2 = z * z;
        Vector<double> mean =
            Line(1, 1.0 / 2, z) + (z2 * (Line(1.0 / 6, 1.0 / 24, z) + (z2 * Line(1.0 / 120, 1.0 / 720, z))));
        Vector<double> moment =
            Line(1.0 / 2, 1.0 / 3, z) + (z2 * (Line(1.0 / 8, 1.0 / 30, z) + (z2 * Line(1.0 / 144, 1.0 / 840, z))));
        Vector<long> large = Vector.GreaterThanOrEqual(Vector.Abs(z), new Vector<double>(0.02));
        if (large != Vector<long>.Zero)
        {
            Vector<double> growth = Exp(z);
            mean = Vector.ConditionalSelect(large, (growth - Vector<double>.One) / z, mean);
            moment = Vector.ConditionalSelect(large, (growth - mean) / z, moment);
        }

        Vector<double> scale = Exp((1 - index) * logLow) * logWidth;
        return (scale * mean, -scale * ((logLow * mean) + (logWidth * moment)));
    }

    [MethodImpl(Jit.Kernel)]
    public override Vector<double> Evaluate(in ModelBins bins, ReadOnlySpan<double> p, Span<Vector<double>> derivatives)
    {
        double norm = p[0],
            index = p[1],
            pivot = p[2];
        var (integral, byIndex) = Integral(bins.LogLow - LogOf(pivot), bins.LogWidth, index);
        derivatives[0] = pivot * integral;
        derivatives[1] = norm * pivot * byIndex;
        derivatives[2] = norm * index * integral;
        return norm * derivatives[0];
    }
}

internal sealed class BrokenPowerLaw()
    : Component(
        "bknpower",
        "Norm E^-Index1 up to Break, then falling on as E^-Index2",
        ParameterDefinition.Norm,
        new("Index1", ParameterKind.Index, Alias: "PhoIndx1"),
        new("Break", ParameterKind.Position, "keV", "BreakE"),
        new("Index2", ParameterKind.Index, Alias: "PhoIndx2")
    )
{
    public override Vector<double> Evaluate(in ModelBins bins, ReadOnlySpan<double> p, Span<Vector<double>> derivatives)
    {
        double norm = p[0],
            first = p[1],
            logBreak = Math.Log(p[2]),
            second = p[3],
            join = Math.Exp((1 - first) * logBreak);
        Vector<double> toBreak = new Vector<double>(logBreak) - bins.LogLow,
            below = Vector.Min(Vector.Max(toBreak, Vector<double>.Zero), bins.LogWidth);
        var (lower, lowerSlope) = PowerLaw.Integral(bins.LogLow, below, first);
        var (upper, upperSlope) = PowerLaw.Integral(below - toBreak, bins.LogWidth - below, second);
        derivatives[0] = lower + (join * upper);
        derivatives[1] = norm * (lowerSlope - (logBreak * join * upper));
        derivatives[2] = norm * (second - first) * join * upper / p[2];
        derivatives[3] = norm * join * upperSlope;
        return norm * derivatives[0];
    }
}

internal sealed class CutoffPowerLaw()
    : SmoothDensity(
        "cutoffpl",
        "Norm (E/Pivot)^-Index exp(-E/Cutoff)",
        ParameterDefinition.Norm,
        ParameterDefinition.Index,
        new("Cutoff", ParameterKind.Scale, "keV", "HighECut"),
        ParameterDefinition.Pivot
    )
{
    protected override Vector<double> Shape(
        Vector<double> energy,
        Vector<double> logEnergy,
        ReadOnlySpan<double> p,
        Span<Vector<double>> logDerivatives
    )
    {
        Vector<double> log = logEnergy - LogOf(p[3]);
        logDerivatives[1] = -log;
        logDerivatives[2] = energy * (1 / (p[2] * p[2]));
        logDerivatives[3] = new(p[1] / p[3]);
        return Exp((-p[1] * log) - (energy * (1 / p[2])));
    }
}

internal sealed class LogParabola()
    : SmoothDensity(
        "logparabola",
        "Norm (E/Pivot)^(-Index - Curvature ln(E/Pivot))",
        ParameterDefinition.Norm,
        ParameterDefinition.Index,
        new("Curvature", ParameterKind.Curvature),
        ParameterDefinition.Pivot
    )
{
    protected override Vector<double> Shape(
        Vector<double> energy,
        Vector<double> logEnergy,
        ReadOnlySpan<double> p,
        Span<Vector<double>> logDerivatives
    )
    {
        Vector<double> log = logEnergy - LogOf(p[3]);
        logDerivatives[1] = -log;
        logDerivatives[2] = -log * log;
        logDerivatives[3] = Line(p[1], 2 * p[2], log) / p[3];
        return Exp(-log * Line(p[1], p[2], log));
    }
}

internal sealed class BlackBody()
    : SmoothDensity(
        "bbody",
        "Norm 8.0525 E^2 / (KT^4 (exp(E/KT) - 1))",
        new("Norm", ParameterKind.Norm, "1e39 erg/s at 10 kpc"),
        new("KT", ParameterKind.Scale, "keV")
    )
{
    protected override Vector<double> Shape(
        Vector<double> energy,
        Vector<double> logEnergy,
        ReadOnlySpan<double> p,
        Span<Vector<double>> logDerivatives
    )
    {
        // 1 − e⁻ˣ cancels only where x is small.
        Vector<double> x = energy / p[1],
            fall = Exp(-x);
        Vector<double> rest = Vector.LessThanAny(x, new Vector<double>(0.01))
            ? -EachLane(-x, Expm1)
            : Vector<double>.One - fall;
        logDerivatives[1] = Line(-4, 1, x / rest) / p[1];
        return 8.0525 * x * x * fall / (p[1] * p[1] * rest);
    }
}

internal sealed class ExponentialDecay()
    : Component("exponential", "Norm exp(-E/Scale)", ParameterDefinition.Norm, new("Scale", ParameterKind.Scale, "keV"))
{
    public override bool NeedsPositiveAxis => false;

    public override Vector<double> Evaluate(in ModelBins bins, ReadOnlySpan<double> p, Span<Vector<double>> derivatives)
    {
        // With t = e^(E/Scale) this is a power of t, whose integral is free of cancellation.
        double scale = p[1];
        var (integral, byIndex) = PowerLaw.Integral(bins.Low / scale, bins.Width / scale, 2);
        derivatives[0] = scale * integral;
        derivatives[1] = -p[0] * byIndex;
        return p[0] * derivatives[0];
    }
}

internal sealed class PolynomialDensity()
    : Component(
        "polynomial",
        "C0 + C1 E + ... + C5 E^5",
        [
            .. Enumerable
                .Range(0, 6)
                .Select(k => new ParameterDefinition(
                    "C" + (char)('0' + k),
                    ParameterKind.Coefficient,
                    FrozenAt: k == 0 ? null : 0
                )),
        ]
    )
{
    public override bool NeedsPositiveAxis => false;

    public override Vector<double> Evaluate(in ModelBins bins, ReadOnlySpan<double> p, Span<Vector<double>> derivatives)
    {
        // High^(k+1) − Low^(k+1) = Width · Σ High^i Low^(k−i), which does not cancel.
        Vector<double> value = default,
            sum = default,
            power = Vector<double>.One;
        for (int k = 0; k < p.Length; k++)
        {
            sum = (sum * bins.High) + power;
            power *= bins.Low;
            derivatives[k] = bins.Width * sum / (k + 1);
            value += p[k] * derivatives[k];
        }

        return value;
    }
}

/// <summary>What <c>constant</c> means where nothing else in its term is a density.</summary>
internal sealed class FlatDensity()
    : Component("constant", "Factor", new ParameterDefinition("Factor", ParameterKind.Norm))
{
    public override bool NeedsPositiveAxis => false;

    public override Vector<double> Evaluate(
        in ModelBins bins,
        ReadOnlySpan<double> p,
        Span<Vector<double>> derivatives
    ) => p[0] * (derivatives[0] = bins.Width);
}

internal sealed class TableTemplate()
    : Component("template", "Norm x the table's model column", new ParameterDefinition("Norm", ParameterKind.Norm))
{
    public override bool NeedsPositiveAxis => false;

    public override Vector<double> Evaluate(
        in ModelBins bins,
        ReadOnlySpan<double> p,
        Span<Vector<double>> derivatives
    ) => p[0] * (derivatives[0] = bins.Template);
}
