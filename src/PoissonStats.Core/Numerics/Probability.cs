using MathNet.Numerics;

namespace PoissonStats.Numerics;

/// <summary>A probability kept as its natural logarithm, so that it survives far below 1e-308.</summary>
internal readonly record struct Probability(double Log)
{
    public double Value => Math.Exp(Log);

    // Adding 0 turns −0 into 0.
    public double Log10 => (Log / Math.Log(10)) + 0.0;

    /// <summary>The two-sided normal equivalent: 0.0027 is 3.</summary>
    public double Sigma =>
        Log switch
        {
            >= 0 => 0,
            > -0.5 => Constants.Sqrt2 * SpecialFunctions.ErfInv(-Elementary.Expm1(Log)),
            _ => Tails.NormalQuantileOfLog(Log - Constants.Ln2),
        };

    /// <summary>1 − p, without cancellation.</summary>
    public Probability Complement =>
        Log > -Constants.Ln2 ? Of(-Elementary.Expm1(Math.Min(Log, 0))) : new(SpecialFunctions.Log1p(-Value));

    public static Probability Of(double value) => new(Math.Log(value));

    public static Probability FromSigma(double twoSided)
    {
        double z = Math.Abs(twoSided);
        if (z < 0.5)
        {
            return new(SpecialFunctions.Log1p(-SpecialFunctions.Erf(z / Constants.Sqrt2)));
        }

        return new(Tails.NormalUpper(z).Log + Constants.Ln2);
    }
}
