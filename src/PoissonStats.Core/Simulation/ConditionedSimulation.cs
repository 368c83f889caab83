using PoissonStats.Numerics;

namespace PoissonStats.Simulation;

/// <summary>
/// The outcome of a simulation: the data's place among the draws, and the moments of the draws given the fit.
/// </summary>
internal sealed record SimulationOutcome(
    int Draws,
    int Failed,
    int AtLeast,
    int AtMost,
    double Expected,
    double Variance,
    double Skewness
)
{
    /// <summary>The share of residuals at least as large as the data's, the data's included.</summary>
    public double PValue => (AtLeast + 1.0) / (Draws + 1);

    public double LowerTail => (AtMost + 1.0) / (Draws + 1);

    /// <summary>The variance of the regression at the data's parameters, as a share of the statistic's.</summary>
    public double Extrapolation { get; init; }

    /// <summary>
    /// The binomial error, and that of the regression, which moves the data's residual through the density at it.
    /// </summary>
    public double Error =>
        Math.Sqrt(
            (PValue * (1 - PValue) / (Draws + 1))
                + (Math.Exp(-Math.Pow(Tails.NormalQuantile(PValue), 2)) / Math.Tau * Extrapolation)
        );
}

/// <summary>
/// A bootstrap conditioned on the fit: draws keep the observed totals, and the statistic is regressed on the fitted
/// parameters before the data are ranked among the draws.
/// </summary>
internal static class ConditionedSimulation
{
    /// <summary>Returns null if fewer than half of the draws could be fitted.</summary>
    public static SimulationOutcome? Run(SimulationPlan plan, DrawLoop loop, double scatter)
    {
        var (rows, attempts) = loop.Run(
            () => Drawer(plan, scatter),
            sofar => Rank([plan.Observed, .. sofar], sofar.Count).AtLeast
        );
        return 2 * rows.Count < attempts ? null : Rank([plan.Observed, .. rows], attempts);
    }

    private static Func<RandomStream, double[]?> Drawer(SimulationPlan plan, double scatter)
    {
        IDrawFitter fitter = plan.NewFitter();
        return random =>
        {
            double[]? row = fitter.Fit(plan.Truth.Draw(random, scatter));
            return row is not null && Array.TrueForAll(row, double.IsFinite) ? row : null;
        };
    }

    // Each row is a statistic and its parameters; the first is the data's.
    private static SimulationOutcome Rank(List<double[]> rows, int attempts)
    {
        double[] Centred(int column)
        {
            double mean = rows.Average(row => row[column]);
            return [.. rows.Select(row => row[column] - mean)];
        }

        int m = rows[0].Length - 1,
            draws = rows.Count - 1;
        double[] residuals = Centred(0),
            products = new double[m * m],
            slope = new double[m];
        double[][] parameters = [.. Enumerable.Range(1, m).Select(Centred)];
        for (int a = 0; a < m; a++)
        {
            slope[a] = Spans.Dot(parameters[a], residuals);
            for (int b = 0; b <= a; b++)
            {
                products[(a * m) + b] = Spans.Dot(parameters[a], parameters[b]);
            }

            // A parameter that the kept total fixes varies only by rounding, which must not act as a regressor.
            if (
                products[(a * m) + a] <= 1e-20 * rows.Sum(row => row[a + 1] * row[a + 1])
                || IsOnlyDataApart(rows, a + 1)
            )
            {
                products[(a * m) + a] = 0;
            }
        }

        double[] pull = Array.ConvertAll(parameters, column => column[0]),
            influence = new double[rows.Count];
        Cholesky regression = WithoutLevers(products, pull);
        regression.Solve(slope);
        regression.Solve(pull);
        for (int a = 0; a < m; a++)
        {
            Spans.AddScaled(residuals, -slope[a], parameters[a]);
            Spans.AddScaled(influence, pull[a], parameters[a]);
        }

        double own = residuals[0],
            tie = 1e-6 + (1e-11 * rows[0][0]);
        int atLeast = residuals.Skip(1).Count(r => r >= own - tie),
            atMost = residuals.Skip(1).Count(r => r <= own + tie);

        // A rank needs the data among the draws, but moments must not be pulled by a bad fit. Leaving the data out of
        // the regression adds to each residual its element of the hat matrix times the data's own, divided by 1 − h.
        double rest = 1 - (1.0 / rows.Count) - influence[0],
            apart = own / rest;
        double[] simulated =
        [
            .. Enumerable.Range(1, draws).Select(i => residuals[i] + (((1.0 / rows.Count) + influence[i]) * apart)),
        ];
        double variance = simulated.Average(r => r * r),
            skewness = variance > tie * tie ? simulated.Average(r => r * r * r) / Math.Pow(variance, 1.5) : 0;
        return new(draws, attempts - draws, atLeast, atMost, rows[0][0] - apart, variance, skewness)
        {
            Extrapolation = influence[0] / rest,
        };
    }

    // The data can also lie apart in a combination of parameters. Those that give them over half of the regression's
    // weight go.
    private static Cholesky WithoutLevers(double[] products, double[] own)
    {
        while (true)
        {
            var regression = new Cholesky(products, own.Length);
            double[] shares = [.. own];
            regression.Whiten(shares);
            if (!(Spans.Dot(shares, shares) > 0.5))
            {
                return regression;
            }

            products[Array.IndexOf(shares, shares.MaxBy(Math.Abs)) * (own.Length + 1)] = 0;
        }
    }

    // If the data's value lies far outside the draws', a regression on it would fit the data alone and hide any misfit.
    private static bool IsOnlyDataApart(List<double[]> rows, int column)
    {
        double low = rows.Skip(1).Min(row => row[column]),
            high = rows.Skip(1).Max(row => row[column]),
            own = rows[0][column];
        return own < low - (high - low) || own > high + (high - low);
    }
}
