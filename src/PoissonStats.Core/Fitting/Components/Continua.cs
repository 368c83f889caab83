namespace PoissonStats;

internal sealed class PowerLaw() : Component("powerlaw", "Norm (E/Pivot)^-Index", ParameterSpec.Norm, ParameterSpec.Index, ParameterSpec.Pivot)
{
    /// <summary>∫x^−index dx from e^logLow over logWidth, and its derivative by the index; exact at index 1 too.</summary>
    public static (double Value, double ByIndex) Integral(double logLow, double logWidth, double index)
    {
        // With z = (1 − index)·logWidth, the integrals of e^zt and t·e^zt over t from 0 to 1.
        double z = (1 - index) * logWidth, mean, moment;
        if (Math.Abs(z) < 0.02)
        {
            mean = 1 + (z * ((1.0 / 2) + (z * ((1.0 / 6) + (z * ((1.0 / 24) + (z * ((1.0 / 120) + (z / 720)))))))));
            moment = 0.5 + (z * ((1.0 / 3) + (z * ((1.0 / 8) + (z * ((1.0 / 30) + (z * ((1.0 / 144) + (z / 840)))))))));
        }
        else
        {
            double growth = Math.Exp(z);
            mean = (growth - 1) / z;
            moment = (growth - mean) / z;
        }

        double scale = Math.Exp((1 - index) * logLow) * logWidth;
        return (scale * mean, -scale * ((logLow * mean) + (logWidth * moment)));
    }

    public override double Evaluate(in ModelBin bin, ReadOnlySpan<double> p, Span<double> derivatives)
    {
        double norm = p[0], index = p[1], pivot = p[2];
        (double integral, double byIndex) = Integral(bin.LogLow - Math.Log(pivot), bin.LogWidth, index);
        derivatives[0] = pivot * integral;
        derivatives[1] = norm * pivot * byIndex;
        derivatives[2] = norm * index * integral;
        return norm * derivatives[0];
    }
}

internal sealed class BrokenPowerLaw() : Component(
    "bknpower",
    "Norm E^-Index1 up to Break, then falling on as E^-Index2",
    ParameterSpec.Norm,
    new("Index1", ParameterKind.Index, Alias: "PhoIndx1"),
    new("Break", ParameterKind.Position, "keV", "BreakE"),
    new("Index2", ParameterKind.Index, Alias: "PhoIndx2"))
{
    public override double Evaluate(in ModelBin bin, ReadOnlySpan<double> p, Span<double> derivatives)
    {
        double norm = p[0], first = p[1], logBreak = Math.Log(p[2]), second = p[3];
        double below = Math.Clamp(logBreak - bin.LogLow, 0, bin.LogWidth), join = Math.Exp((1 - first) * logBreak);
        (double lower, double lowerSlope) = PowerLaw.Integral(bin.LogLow, below, first);
        (double upper, double upperSlope) = PowerLaw.Integral(bin.LogLow + below - logBreak, bin.LogWidth - below, second);
        derivatives[0] = lower + (join * upper);
        derivatives[1] = norm * (lowerSlope - (logBreak * join * upper));
        derivatives[2] = norm * (second - first) * join * upper / p[2];
        derivatives[3] = norm * join * upperSlope;
        return norm * derivatives[0];
    }
}

internal sealed class CutoffPowerLaw() : SmoothDensity(
    "cutoffpl", "Norm (E/Pivot)^-Index exp(-E/Cutoff)", ParameterSpec.Norm, ParameterSpec.Index, new("Cutoff", ParameterKind.Scale, "keV", "HighECut"), ParameterSpec.Pivot)
{
    protected override double Shape(double energy, double logEnergy, ReadOnlySpan<double> p, Span<double> logDerivatives)
    {
        double log = logEnergy - Math.Log(p[3]);
        logDerivatives[1] = -log;
        logDerivatives[2] = energy / (p[2] * p[2]);
        logDerivatives[3] = p[1] / p[3];
        return Math.Exp((-p[1] * log) - (energy / p[2]));
    }
}

internal sealed class LogParabola() : SmoothDensity(
    "logparabola", "Norm (E/Pivot)^(-Index - Curvature ln(E/Pivot))", ParameterSpec.Norm, ParameterSpec.Index, new("Curvature", ParameterKind.Curvature), ParameterSpec.Pivot)
{
    protected override double Shape(double energy, double logEnergy, ReadOnlySpan<double> p, Span<double> logDerivatives)
    {
        double log = logEnergy - Math.Log(p[3]);
        logDerivatives[1] = -log;
        logDerivatives[2] = -log * log;
        logDerivatives[3] = (p[1] + (2 * p[2] * log)) / p[3];
        return Math.Exp(-log * (p[1] + (p[2] * log)));
    }
}

internal sealed class BlackBody() : SmoothDensity(
    "bbody", "Norm 8.0525 E^2 / (KT^4 (exp(E/KT) - 1))", new("Norm", ParameterKind.Norm, "1e39 erg/s at 10 kpc"), new("KT", ParameterKind.Scale, "keV"))
{
    protected override double Shape(double energy, double logEnergy, ReadOnlySpan<double> p, Span<double> logDerivatives)
    {
        double x = energy / p[1], rest = -Elementary.Expm1(-x);
        logDerivatives[1] = ((x / rest) - 4) / p[1];
        return 8.0525 * x * x * Math.Exp(-x) / (p[1] * p[1] * rest);
    }
}

internal sealed class ExponentialDecay() : Component("exponential", "Norm exp(-E/Scale)", ParameterSpec.Norm, new("Scale", ParameterKind.Scale, "keV"))
{
    public override bool NeedsPositiveAxis => false;

    public override double Evaluate(in ModelBin bin, ReadOnlySpan<double> p, Span<double> derivatives)
    {
        // With t = e^(E/Scale) this is a power of t, whose integral is free of cancellation.
        double scale = p[1];
        (double integral, double byIndex) = PowerLaw.Integral(bin.Low / scale, bin.Width / scale, 2);
        derivatives[0] = scale * integral;
        derivatives[1] = -p[0] * byIndex;
        return p[0] * derivatives[0];
    }
}

internal sealed class PolynomialDensity() : Component(
    "polynomial",
    "C0 + C1 E + ... + C5 E^5",
    [.. Enumerable.Range(0, 6).Select(k => new ParameterSpec("C" + (char)('0' + k), ParameterKind.Coefficient, FrozenAt: k == 0 ? null : 0))])
{
    public override bool NeedsPositiveAxis => false;

    public override double Evaluate(in ModelBin bin, ReadOnlySpan<double> p, Span<double> derivatives)
    {
        // High^(k+1) − Low^(k+1) = Width · Σ High^i Low^(k−i), which does not cancel.
        double value = 0, sum = 0, power = 1;
        for (int k = 0; k < p.Length; k++)
        {
            sum = (sum * bin.High) + power;
            power *= bin.Low;
            derivatives[k] = bin.Width * sum / (k + 1);
            value += p[k] * derivatives[k];
        }

        return value;
    }
}

/// <summary>What <c>constant</c> means where nothing else in its term is a density.</summary>
internal sealed class FlatDensity() : Component("constant", "Factor", new ParameterSpec("Factor", ParameterKind.Norm))
{
    public override bool NeedsPositiveAxis => false;

    public override double Evaluate(in ModelBin bin, ReadOnlySpan<double> p, Span<double> derivatives) => p[0] * (derivatives[0] = bin.Width);
}

internal sealed class TableTemplate() : Component("template", "Norm x the table's model column", new ParameterSpec("Norm", ParameterKind.Norm))
{
    public override bool NeedsPositiveAxis => false;

    public override double Evaluate(in ModelBin bin, ReadOnlySpan<double> p, Span<double> derivatives) => p[0] * (derivatives[0] = bin.Template);
}
