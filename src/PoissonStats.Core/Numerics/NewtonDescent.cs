namespace PoissonStats.Numerics;

/// <summary>
/// Newton's method for a smooth statistic of a few parameters, from 0, halving any step that does not lower it.
/// One instance serves one thread.
/// </summary>
/// <param name="size">The number of parameters.</param>
/// <param name="tolerance">The promised fall in the statistic below which a step is not worth taking.</param>
/// <param name="shortestStep">The share of a whole step at which halving gives up.</param>
internal abstract class NewtonDescent(int size, double tolerance, double shortestStep)
{
    private const int MaxSteps = 200;

    private readonly double[] step = new double[size];
    private readonly double[] trial = new double[size];

    /// <summary>The best parameters so far.</summary>
    public double[] Point { get; } = new double[size];

    /// <summary>The statistic there.</summary>
    public double Statistic { get; private set; }

    /// <summary>−½ the statistic's gradient.</summary>
    protected double[] Score { get; } = new double[size];

    /// <summary>The lower triangle of ½ its Hessian, row by row.</summary>
    protected double[] Curvature { get; } = new double[size * size];

    /// <summary>
    /// Returns the fall that a further step promises; +∞ if the steps ran out or the start is impossible.
    /// </summary>
    protected double Minimize()
    {
        Array.Clear(Point);
        Statistic = Evaluate(Point);
        for (int iteration = 0; iteration < MaxSteps && double.IsFinite(Statistic); iteration++)
        {
            Linearize();
            Score.CopyTo(step, 0);
            new Cholesky(Curvature, step.Length).Solve(step);
            double promised = Spans.Dot(Score, step);
            if (!(promised > tolerance) || !Descend())
            {
                return promised;
            }
        }

        return double.PositiveInfinity;
    }

    /// <summary>The statistic; +∞ where it has no value.</summary>
    protected abstract double Evaluate(double[] parameters);

    /// <summary>Sets the score and the curvature at <see cref="Point"/>, which was the last to be evaluated.</summary>
    protected abstract void Linearize();

    protected virtual double Clamp(int parameter, double value) => value;

    private bool Descend()
    {
        for (double length = 1; length > shortestStep; length /= 2)
        {
            for (int j = 0; j < trial.Length; j++)
            {
                trial[j] = Clamp(j, Point[j] + (length * step[j]));
            }

            double statistic = Evaluate(trial);
            if (statistic < Statistic)
            {
                Statistic = statistic;
                trial.CopyTo(Point, 0);
                return true;
            }
        }

        return false;
    }
}
