using MathNet.Numerics;

namespace PoissonStats.Tests;

/// <summary>A made-up fit whose statistic is y₀ + y₁/2 and whose parameters are y₁ and nearly y₁, so that the truth is known.</summary>
public class ConditionedSimulationTests
{
    [Fact]
    public void MomentsAreThoseOfTheDrawsAlone()
    {
        var fitter = new Fitter();
        SimulationOutcome outcome = Run(fitter, statistic: 900, [140], seed: 1);

        // Ordinary least squares by MathNet.
        double[] x = [.. fitter.Seen.Select(draw => draw.Parameter)],
            y = [.. fitter.Seen.Select(draw => draw.Statistic)];
        var (intercept, slope) = Fit.Line(x, y);
        Near.Relative(intercept + (slope * 140), outcome.Expected, 1e-10);
        Near.Relative(x.Zip(y, (a, b) => Math.Pow(b - intercept - (slope * a), 2)).Average(), outcome.Variance, 1e-9);
        Assert.Equal(0, outcome.AtLeast);
    }

    [Fact]
    public void TheErrorMatchesTheScatterBetweenSeeds()
    {
        SimulationOutcome[] outcomes =
        [
            .. Enumerable.Range(0, 300).Select(seed => Run(new Fitter(), statistic: 175, [130], seed)),
        ];
        double scatter = MathNet.Numerics.Statistics.Statistics.StandardDeviation(
            outcomes.Select(outcome => outcome.PValue)
        );
        Near.Relative(scatter, outcomes.Average(outcome => outcome.Error), 0.15);
    }

    [Fact]
    public void DataApartInACombinationOfParametersDoNotHideTheirMisfit() =>
        Assert.Equal(0, Run(new Fitter(2), statistic: 250, [100, 110], seed: 1).AtLeast);

    private static SimulationOutcome Run(Fitter fitter, double statistic, double[] parameters, long seed) =>
        ConditionedSimulation.Run(
            new(new(new CashLikelihood(new([0, 0, 0])), [100, 100, 100]), [statistic, .. parameters], () => fitter),
            new(seed, 199) { Threads = 1 },
            scatter: 0
        );

    private sealed class Fitter(int parameters = 1) : IDrawFitter
    {
        public List<(double Statistic, double Parameter)> Seen { get; } = [];

        public double[] Fit(CountData draw)
        {
            double[] counts = draw.Counts;
            double statistic = counts[0] + (counts[1] / 2);
            Seen.Add((statistic, counts[1]));
            return [statistic, counts[1], .. Enumerable.Repeat(counts[1] + (1e-3 * counts[2]), parameters - 1)];
        }
    }
}
