using System.Collections.Concurrent;

namespace PoissonStats;

/// <summary>The outcome of a simulation: the data's place among the draws, and the moments of the draws given the fit.</summary>
internal sealed record SimulationOutcome(int Draws, int Failed, int AtLeast, int AtMost, double Expected, double Variance, double Skewness)
{
    /// <summary>The share of residuals at least as large as the data's, the data's included.</summary>
    public double PValue => (AtLeast + 1.0) / (Draws + 1);

    public double LowerTail => (AtMost + 1.0) / (Draws + 1);

    public double Error => Math.Sqrt(PValue * (1 - PValue) / (Draws + 1));
}

/// <summary>
/// A bootstrap conditioned on the fit: draws keep the observed totals, and the statistic is regressed on the fitted
/// parameters before the data are ranked among the draws.
/// </summary>
internal static class ConditionedSimulation
{
    public const int MaxSimulations = 10_000_000;

    private const int Batch = 200;
    private const int EnoughHits = 50;
    private const int DefaultMostDraws = 10_000;

    /// <summary>Returns null if fewer than half of the draws could be fitted.</summary>
    public static SimulationOutcome? Run(SimulationPlan plan, CashOptions options, long seed)
    {
        // A level finer than the usual draws can resolve gets more of them.
        int most = options.Simulations ?? (int)Math.Clamp(10 / options.SignificanceLevel, DefaultMostDraws, 1e6);
        List<double[]> rows = [[plan.Statistic, .. plan.Parameters]];
        var idle = new ConcurrentBag<Drawer>();
        for (int done = 0, nextLook = Batch; ;)
        {
            var batch = new double[]?[Math.Min(Batch, most - done)];
            Chunks.For(batch.Length, options.Threads, i =>
            {
                if (!options.Cancellation.IsCancellationRequested)
                {
                    Drawer drawer = idle.TryTake(out Drawer? free) ? free : new Drawer(plan, options.SystematicFraction);
                    batch[i] = drawer.Next(new RandomStream(seed, done + i));
                    idle.Add(drawer);
                }
            });
            options.Cancellation.ThrowIfCancellationRequested();
            rows.AddRange(batch.OfType<double[]>());
            done += batch.Length;
            options.Progress?.Invoke((double)done / most);
            if (done == most || (options.Simulations is null && done >= nextLook))
            {
                if (2 * (rows.Count - 1) < done)
                {
                    return null;
                }

                SimulationOutcome outcome = Rank(rows, done);
                if (done == most || outcome.AtLeast >= EnoughHits)
                {
                    return outcome;
                }

                // Each look regresses all draws, so long runs look less often.
                nextLook = done < DefaultMostDraws ? done + Batch : done + (done / 4);
            }
        }
    }

    // Each row is a statistic and its parameters; the first is the data's.
    private static SimulationOutcome Rank(List<double[]> rows, int attempts)
    {
        double[] Centred(int column)
        {
            double mean = rows.Average(row => row[column]);
            return [.. rows.Select(row => row[column] - mean)];
        }

        int m = rows[0].Length - 1, draws = rows.Count - 1;
        double[] residuals = Centred(0), products = new double[m * m], slope = new double[m];
        double[][] parameters = [.. Enumerable.Range(1, m).Select(Centred)];
        for (int a = 0; a < m; a++)
        {
            slope[a] = Spans.Dot(parameters[a], residuals);
            for (int b = 0; b <= a; b++)
            {
                products[(a * m) + b] = Spans.Dot(parameters[a], parameters[b]);
            }

            // A parameter that the kept total fixes varies only by rounding, which must not act as a regressor.
            if (products[(a * m) + a] <= 1e-20 * rows.Sum(row => row[a + 1] * row[a + 1]) || IsOnlyDataApart(rows, a + 1))
            {
                products[(a * m) + a] = 0;
            }
        }

        new Cholesky(products, m).Solve(slope);
        for (int a = 0; a < m; a++)
        {
            Spans.AddScaled(residuals, -slope[a], parameters[a]);
        }

        double own = residuals[0], tie = 1e-6 + (1e-11 * rows[0][0]);
        double[] simulated = residuals[1..];
        double centre = simulated.Average(), variance = simulated.Average(r => Math.Pow(r - centre, 2));
        return new SimulationOutcome(
            draws,
            attempts - draws,
            simulated.Count(r => r >= own - tie),
            simulated.Count(r => r <= own + tie),
            rows[0][0] - own + centre,
            variance,
            variance > tie * tie ? simulated.Average(r => Math.Pow(r - centre, 3)) / Math.Pow(variance, 1.5) : 0);
    }

    // If the data's value lies far outside the draws', a regression on it would fit the data alone and hide any misfit.
    private static bool IsOnlyDataApart(List<double[]> rows, int column)
    {
        double low = rows.Skip(1).Min(row => row[column]), high = rows.Skip(1).Max(row => row[column]), own = rows[0][column];
        return own < low - (high - low) || own > high + (high - low);
    }

    private sealed class Drawer(SimulationPlan plan, double scatter)
    {
        private readonly IDrawFitter fitter = plan.NewFitter();
        private readonly double[] means = new double[plan.Source.Length];
        private readonly double[] counts = new double[plan.Source.Length];
        private readonly double[] background = new double[plan.Background?.Length ?? 0];

        public double[]? Next(RandomStream random)
        {
            // Log-normal factors of mean 1 and standard deviation `scatter` keep every mean positive.
            double sigma = Math.Sqrt(Math.Log(1 + (scatter * scatter)));
            for (int i = 0; i < means.Length; i++)
            {
                double source = scatter > 0 ? plan.Source[i] * Math.Exp(sigma * (random.NextNormal() - (sigma / 2))) : plan.Source[i];
                means[i] = plan.Background is null ? source : source + (plan.BackgroundScale![i] * plan.Background[i]);
            }

            Draw(random, plan.TotalCounts, means, counts);
            if (plan.Background is not null)
            {
                Draw(random, plan.TotalCounts is null ? null : plan.TotalBackgroundCounts, plan.Background, background);
            }

            double[] row = new double[plan.Parameters.Length + 1];
            return fitter.Fit(counts, background, row.AsSpan(1), out row[0]) && Array.TrueForAll(row, double.IsFinite) ? row : null;
        }

        private static void Draw(RandomStream random, double? total, double[] means, double[] counts)
        {
            if (total is null)
            {
                Sampling.Poisson(random, means, counts);
            }
            else
            {
                Sampling.Multinomial(random, total.Value, means, counts);
            }
        }
    }
}
