namespace PoissonStats.Tests;

/// <summary>Every statistic's derivatives against differences of its value, and its variance against its own draws.</summary>
public class LikelihoodTests
{
    private static readonly double[] Model = [0.7, 3, 12, 40];

    public static TheoryData<FitStatistic> Statistics => [.. Enum.GetValues<FitStatistic>()];

    [Theory]
    [MemberData(nameof(Statistics))]
    public void DerivativesMatchDifferences(FitStatistic statistic)
    {
        Likelihood likelihood = Of(statistic, [4, 0, 17, 30]);
        double[] slopes = new double[4],
            curvatures = new double[4];
        double value = likelihood.Evaluate(Model, slopes, curvatures, expected: false);
        for (int bin = 0; bin < 4; bin++)
        {
            double At(double shift) => likelihood.Value([.. Model.Select((mean, i) => i == bin ? mean + shift : mean)]);
            Near.Relative((At(1e-4) - At(-1e-4)) / 4e-4, slopes[bin], 1e-6);
            Near.Relative((At(1e-3) - (2 * value) + At(-1e-3)) / 2e-6, curvatures[bin], 1e-4, absolute: 1e-7);
        }
    }

    [Theory]
    [MemberData(nameof(Statistics))]
    public void DrawsHaveTheStatedMeanAndVariance(FitStatistic statistic)
    {
        Likelihood likelihood = Of(statistic, [30, 30, 30, 30]);
        var random = new RandomStream(1);
        double[] net =
        [
            .. Enumerable
                .Range(0, 20_000)
                .Select(_ => likelihood.Draw(random, Model, false))
                .Select(draw => draw.Counts[2] - (draw.BackgroundCounts?[2] * draw.BackgroundScale?[2] ?? 0)),
        ];
        Near.Relative(Model[2], net.Average(), 0.01);
        Near.Relative(likelihood.Variance(Model)[2], net.Average(value => Math.Pow(value - Model[2], 2)), 0.04);
    }

    private static Likelihood Of(FitStatistic statistic, double[] background) =>
        LikelihoodChoice.For(
            new([0, 5, 20, 61])
            {
                Error = [1, 2, 3, 4],
                BackgroundCounts = background,
                BackgroundError = statistic == FitStatistic.PGStat ? [3, 1, 2, 5] : null,
                BackgroundScale = [0.5, 0.5, 0.5, 0.5],
            },
            statistic
        );
}
