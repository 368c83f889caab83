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
        Log >= 0 ? 0
        : Log > -0.5 ? Constants.Sqrt2 * SpecialFunctions.ErfInv(-Elementary.Expm1(Log))
        : Tails.NormalQuantileOfLog(Log - Constants.Ln2);

    /// <summary>1 − p, without cancellation.</summary>
    public Probability Complement =>
        new(Log > -Constants.Ln2 ? Math.Log(-Elementary.Expm1(Math.Min(Log, 0))) : SpecialFunctions.Log1p(-Value));

    public static Probability Of(double value) => new(Math.Log(value));

    public static Probability FromSigma(double twoSided) =>
        new(
            Math.Abs(twoSided) < 0.5
                ? SpecialFunctions.Log1p(-SpecialFunctions.Erf(Math.Abs(twoSided) / Constants.Sqrt2))
                : Tails.NormalUpper(Math.Abs(twoSided)).Log + Constants.Ln2
        );
}
