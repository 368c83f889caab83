using PoissonStats.Numerics;

namespace PoissonStats.Simulation;

/// <summary>
/// A bootstrap conditioned on the fit: draws keep the observed totals, and the statistic is regressed on the fitted
/// parameters before the data are ranked among the draws.
/// </summary>
internal static class ConditionedSimulation
{
    /// <summary>Returns null if fewer than half of the draws could be fitted.</summary>
    public static SimulationOutcome? Run(SimulationPlan plan, DrawLoop loop, double scatter)
    {
        int Hits(List<double[]> sofar) => Rank([plan.Observed, .. sofar], sofar.Count).AtLeast;

        var (rows, attempts) = loop.Run(() => Drawer(plan, scatter), Hits);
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
        var (residuals, influence) = Regress(rows);
        int draws = rows.Count - 1;
        double observed = rows[0][0];
        double own = residuals[0];
        double tie = 1e-6 + (1e-11 * observed);
        int atLeast = residuals.Skip(1).Count(r => r >= own - tie);
        int atMost = residuals.Skip(1).Count(r => r <= own + tie);

        // A rank needs the data among the draws, but moments must not be pulled by a bad fit. Leaving the data out of
        // the regression adds to each residual its element of the hat matrix times the data's own, divided by 1 − h.
        double ofMean = 1.0 / rows.Count;
        double rest = 1 - ofMean - influence[0];
        double apart = own / rest;
        double WithoutData(int i) => residuals[i] + ((ofMean + influence[i]) * apart);

        double[] simulated = [.. Enumerable.Range(1, draws).Select(WithoutData)];
        double variance = simulated.Average(r => r * r);
        double skewness = variance > tie * tie ? simulated.Average(r => r * r * r) / Math.Pow(variance, 1.5) : 0;
        return new(draws, attempts - draws, atLeast, atMost, observed - apart, variance, skewness)
        {
            Extrapolation = influence[0] / rest,
        };
    }

    // The influence is the data's column of the hat matrix, without the part that comes from the mean.
    private static (double[] Residuals, double[] Influence) Regress(List<double[]> rows)
    {
        int m = rows[0].Length - 1;
        double[] residuals = Centred(rows, 0);
        double[][] parameters = [.. Enumerable.Range(1, m).Select(column => Centred(rows, column))];
        double[] slope = Array.ConvertAll(parameters, column => Spans.Dot(column, residuals));
        double[] pull = Array.ConvertAll(parameters, column => column[0]);
        Cholesky regression = WithoutLevers(Products(rows, parameters), pull);
        regression.Solve(slope);
        regression.Solve(pull);

        double[] influence = new double[rows.Count];
        for (int a = 0; a < m; a++)
        {
            Spans.AddScaled(residuals, -slope[a], parameters[a]);
            Spans.AddScaled(influence, pull[a], parameters[a]);
        }

        return (residuals, influence);
    }

    private static double[] Centred(List<double[]> rows, int column)
    {
        double mean = rows.Average(row => row[column]);
        return [.. rows.Select(row => row[column] - mean)];
    }

    // The lower triangle of the centred parameters' products. A 0 on the diagonal leaves a parameter out.
    private static double[] Products(List<double[]> rows, double[][] parameters)
    {
        int m = parameters.Length;
        double[] products = new double[m * m];
        for (int a = 0; a < m; a++)
        {
            for (int b = 0; b <= a; b++)
            {
                products[(a * m) + b] = Spans.Dot(parameters[a], parameters[b]);
            }

            // A parameter that the kept total fixes varies only by rounding, which must not act as a regressor.
            int column = a + 1;
            int diagonal = (a * m) + a;
            bool isFixed = products[diagonal] <= 1e-20 * rows.Sum(row => row[column] * row[column]);
            if (isFixed || IsOnlyDataApart(rows, column))
            {
                products[diagonal] = 0;
            }
        }

        return products;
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

            int lever = Array.IndexOf(shares, shares.MaxBy(Math.Abs));
            products[(lever * own.Length) + lever] = 0;
        }
    }

    // If the data's value lies far outside the draws', a regression on it would fit the data alone and hide any misfit.
    private static bool IsOnlyDataApart(List<double[]> rows, int column)
    {
        double low = rows.Skip(1).Min(row => row[column]);
        double high = rows.Skip(1).Max(row => row[column]);
        double own = rows[0][column];
        return own < low - (high - low) || own > high + (high - low);
    }
}
