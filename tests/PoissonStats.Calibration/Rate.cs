namespace PoissonStats.Calibration;

/// <summary>A share of trials, with its binomial standard error.</summary>
internal readonly record struct Rate(int Hits, int Trials)
{
    public double Value => (double)Hits / Trials;

    public double Error => Math.Sqrt(Value * (1 - Value) / Trials);
}
