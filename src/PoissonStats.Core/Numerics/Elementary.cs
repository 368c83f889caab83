namespace PoissonStats;

internal static class Elementary
{
    /// <summary>eˣ − 1 to full precision, by Kahan's correction. MathNet's is off by 5e-8 near 0.05, and .NET's cancels.</summary>
    public static double Expm1(double x)
    {
        double power = Math.Exp(x);
        return Math.Abs(x) > 0.5 ? power - 1 : power == 1 ? x : (power - 1) * x / Math.Log(power);
    }
}
