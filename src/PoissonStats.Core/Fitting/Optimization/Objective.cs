namespace PoissonStats.Fitting.Optimization;

/// <summary>A statistic to minimise.</summary>
internal interface IObjective
{
    /// <summary>Whether it may have several minima, and parameters on which the data say next to nothing.</summary>
    bool IsRugged => false;

    /// <summary>
    /// Evaluates it; the value is +∞ where the model is impossible. An objective with inner fits starts them from
    /// <paramref name="near"/>.
    /// </summary>
    FitPoint Evaluate(double[] values, FitPoint? near);

    /// <summary>Half the true Hessian.</summary>
    double[,] Hessian(FitPoint point);
}

/// <summary>
/// A statistic at given parameter values, with half its gradient and half its expected Hessian, the Fisher information.
/// </summary>
internal record FitPoint(double[] Values, double Statistic, double[] Gradient, double[,] Information)
{
    public bool Converged { get; init; }

    public bool IsPossible => double.IsFinite(Statistic);

    public static FitPoint Impossible(double[] values) =>
        new(values, double.PositiveInfinity, new double[values.Length], new double[values.Length, values.Length]);

    /// <summary>How many of its errors a value lies from 0, were all other parameters fixed.</summary>
    public double SignalToNoise(int slot) => Math.Abs(Values[slot]) * Math.Sqrt(Information[slot, slot]);

    public FitPoint Lower(FitPoint other) => other.Statistic < Statistic ? other : this;
}
