namespace PoissonStats.Models.Additive;

internal sealed class GaussianLine()
    : BinByBinComponent(
        "gaussian",
        "a Gaussian of area Norm, of either sign",
        ParameterDefinition.LineArea,
        ParameterDefinition.Center,
        ParameterDefinition.Sigma
    )
{
    public override bool NeedsPositiveAxis => false;

    public static double UnitDensity(double z) => Math.Exp(-0.5 * z * z) / MathNet.Numerics.Constants.Sqrt2Pi;

    /// <summary>A line of no width, which falls whole into the bin that holds its centre.</summary>
    public static double Spike(ModelBin bin, ReadOnlySpan<double> p, Span<double> derivatives)
    {
        derivatives.Clear();
        derivatives[0] = bin.Low <= p[1] && p[1] < bin.High ? 1 : 0;
        return p[0] * derivatives[0];
    }

    protected override double Evaluate(ModelBin bin, ReadOnlySpan<double> p, Span<double> derivatives)
    {
        double sigma = p[2],
            a = (bin.Low - p[1]) / sigma,
            b = (bin.High - p[1]) / sigma;
        if (sigma == 0 || a > 39 || b < -39)
        {
            return Spike(bin, p, derivatives);
        }

        double atLow = UnitDensity(a),
            atHigh = UnitDensity(b);
        derivatives[0] = a > 0 ? Above(a) - Above(b) : Above(-b) - Above(-a);
        derivatives[1] = p[0] * (atLow - atHigh) / sigma;
        derivatives[2] = p[0] * ((a * atLow) - (b * atHigh)) / sigma;
        return p[0] * derivatives[0];
    }

    private static double Above(double z) =>
        0.5 * MathNet.Numerics.SpecialFunctions.Erfc(z / MathNet.Numerics.Constants.Sqrt2);
}

internal sealed class LorentzLine()
    : BinByBinComponent(
        "lorentz",
        "a Lorentzian of area Norm, of either sign, and FWHM Width",
        ParameterDefinition.LineArea,
        ParameterDefinition.Center,
        new("Width", ParameterKind.Width, "keV")
    )
{
    public override bool NeedsPositiveAxis => false;

    protected override double Evaluate(ModelBin bin, ReadOnlySpan<double> p, Span<double> derivatives)
    {
        double half = p[2] / 2,
            a = (bin.Low - p[1]) / half,
            b = (bin.High - p[1]) / half;
        if (half == 0)
        {
            return GaussianLine.Spike(bin, p, derivatives);
        }

        double atLow = 1 / (Math.PI * (1 + (a * a))),
            atHigh = 1 / (Math.PI * (1 + (b * b)));
        derivatives[0] = Math.Atan2(bin.Width / half, 1 + (a * b)) / Math.PI;
        derivatives[1] = p[0] * (atLow - atHigh) / half;
        derivatives[2] = p[0] * ((a * atLow) - (b * atHigh)) / p[2];
        return p[0] * derivatives[0];
    }
}
