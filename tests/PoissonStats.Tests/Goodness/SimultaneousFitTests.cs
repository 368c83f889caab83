using MathNet.Numerics.Distributions;

namespace PoissonStats.Tests;

public class SimultaneousFitTests
{
    [SharedFact]
    public void NamesTheBadOneOfFourObservations()
    {
        var rows = Shared.Reference("tables.csv").Where(row => row["File"] == "four-observations.csv").ToList();
        var result = SimultaneousFit.Measure(
            [.. rows.Select(row => Shared.Table(row) with { Group = row["Group"] })],
            new() { GroupParameters = [1], GlobalParameters = 1 }
        );
        Assert.Equal(["obs2"], result.FailedGroups);
        Assert.Equal(Verdict.Rejected, result.Verdict);
        Assert.True(result.PValue > 0.01);
        foreach (var (row, group) in rows.Zip(result.Groups))
        {
            Near.Relative(row.Number("CStat"), group.CStat.Value, 1e-6);
            Near.Relative(row.Number("Pearson"), group.Chi2, 1e-6);
            Near.Relative(row.Number("PValue"), group.PValue, 1e-4);
            Near.Relative(1 - Math.Pow(1 - row.Number("PValue"), 4), group.GlobalPValue, 1e-4);
        }

        double variance = rows.Sum(row => row.Number("Variance")) - 2,
            third = rows.Sum(row => row.Number("Skewness") * Math.Pow(row.Number("Variance"), 1.5)) - 8;
        double scale = third / (2 * variance),
            shape = variance / (scale * scale);
        Near.Relative(
            1
                - Gamma.CDF(
                    shape,
                    1,
                    shape + ((rows.Sum(row => row.Number("CStat") - row.Number("Expected")) + 1) / scale)
                ),
            result.PValue,
            1e-4
        );
    }

    // Kühnel et al. (2016), eqs. 3 to 7 and 9, worked by hand.
    [Fact]
    public void FollowsThePapersEquations()
    {
        var result = SimultaneousFit.Measure(
            [Rates("a", [1, -1, 2], [0, 2, 4, 6]), Rates("b", [1, 0, 0, 1, -1], [0, 1, 2, 3, 4, 6])],
            new() { GroupParameters = [1], GlobalParameters = 1 }
        );
        Assert.Equal((8, 5, 9.0, 1.8), (result.Bins, result.DegreesOfFreedom, result.Chi2, result.ReducedChi2));
        Assert.Equal([1 / 3.0, 2 / 3.0], result.Groups.Select(group => group.Weight));
        Assert.Equal([3, 0.75], result.Groups.Select(group => group.ReducedChi2));
        Assert.Equal(2.25, result.CombinedReducedChi2, 1e-12);
        Near.Relative(1 - ChiSquared.CDF(5, 9), result.PValue, 1e-10);
        Near.Relative(Math.Exp(-3), result.Groups[0].PValue, 1e-10);
        Assert.Equal(
            [(0, 2, 2, Math.Sqrt(3), 2), (2, 4, 0, Math.Sqrt(3), 2), (4, 6, 1, Math.Sqrt(2), 5)],
            result
                .StackedResiduals.Select(bin => (bin.Low, bin.High, bin.Residual, bin.Error, bin.Chi2))
                .ToArray<(double, double, double, double, double)>()
        );
        Assert.Equal(
            [(0.6, 0.8), (3, 3.2)],
            result
                .Histogram.Where(bin => bin.Groups == 1)
                .Select(bin => (bin.Low, bin.High))
                .ToArray<(double, double)>()
        );
    }

    [Fact]
    public void StackingKeepsTheTotalsOnAnyGrids()
    {
        var random = new Random(6);
        for (int trial = 0; trial < 100; trial++)
        {
            CountData[] datasets =
            [
                .. Enumerable
                    .Range(0, random.Next(1, 6))
                    .Select(_ =>
                    {
                        double[] edges =
                        [
                            .. Enumerable
                                .Range(0, trial == 0 ? 6000 : random.Next(2, 40))
                                .Select(_ => random.NextDouble())
                                .Order(),
                        ];
                        return Rates(null, [.. edges.Skip(1).Select(_ => Normal.Sample(random, 0, 1))], edges);
                    }),
            ];
            var result = SimultaneousFit.Measure(datasets);
            var stack = result.StackedResiduals;
            Assert.InRange(stack.Count, 1, 4096);
            Assert.Equal(
                datasets.Sum(data => data.TotalCounts - data.Model.Sum()),
                stack.Sum(bin => bin.Residual),
                1e-8
            );
            Near.Relative(result.Chi2, stack.Sum(bin => bin.Chi2), 1e-10);
            Near.Relative(result.Bins, stack.Sum(bin => bin.Error * bin.Error), 1e-10);
            Assert.All(stack.Zip(stack.Skip(1)), pair =>
                Assert.True(pair.First.Low <= pair.First.High && pair.First.High <= pair.Second.Low)
            );
            Assert.Equal(datasets.Length, result.Histogram.Sum(bin => bin.Groups));
        }
    }

    [Fact]
    public void FalseAlarmsAreAsStated()
    {
        const int Repeats = 2000;
        var random = new RandomStream(7);
        double[] shape = [.. Enumerable.Range(1, 40).Select(i => 12.0 / i)];
        CountData Draw()
        {
            double[] counts = Array.ConvertAll(shape, mean => Sampling.Poisson(random, mean));
            double norm = counts.Sum() / shape.Sum();
            return CountData.Create(counts, Array.ConvertAll(shape, mean => mean * norm));
        }

        SimultaneousFitResult[] results =
        [
            .. Enumerable
                .Range(0, Repeats)
                .Select(_ =>
                    SimultaneousFit.Measure(
                        [Draw(), Draw(), Draw(), Draw()],
                        new() { GroupParameters = [1], SignificanceLevel = 0.05 }
                    )
                ),
        ];
        double error = Math.Sqrt(Repeats * 0.05 * 0.95);
        Assert.Equal(0.05 * Repeats, results.Count(result => result.PValue < 0.05), 3 * error);
        Assert.Equal(0.05 * Repeats, results.Count(result => result.FailedGroups.Count > 0), 3 * error);
    }

    // With every parameter global, the groups are one fit to the joined data, which has its gradient by another path.
    [Fact]
    public void AJointFitIsJudgedWithItsGlobalGradient()
    {
        var random = new RandomStream(8);
        double[] edges = [.. Enumerable.Range(10, 301).Select(i => i / 10.0)],
            counts = [.. edges[1..].Select(e => Sampling.Poisson(random, 8 / Math.Pow(e, 1.5)))];
        CountData Part(int from, int to) =>
            CountData.Create(
                counts[from..to],
                low: edges[from..to],
                high: edges[(from + 1)..(to + 1)],
                group: $"from {from}"
            );
        CountFit joint = new CountFitter("powerlaw", new() { Global = ["powerlaw.Norm", "powerlaw.Index"] }).Fit([
            Part(0, 60),
            Part(60, 300),
        ]);
        Near.Relative(
            CashTest.Run(new CountFitter("powerlaw").Fit(Part(0, 300)).Fitted[0]).PValue,
            SimultaneousFit.Measure(joint.Fitted).PValue,
            1e-3
        );
    }

    [Fact]
    public void JudgesDatasetsOfOneGroupAsOne()
    {
        double[] counts = [12, 7, 9, 15, 8, 9],
            model = [10, 10, 10, 10, 10, 10];
        var result = SimultaneousFit.Measure(
            [
                CountData.Create(counts[..2], model[..2], group: "g"),
                CountData.Create(counts[2..], model[2..], group: "g"),
            ],
            new() { GroupParameters = [1] }
        );
        Near.Relative(
            CashTest.Run(CountData.Create(counts, model), new() { FreeParameters = 1 }).PValue,
            Assert.Single(result.Groups).PValue,
            1e-12
        );
        Assert.Empty(result.StackedResiduals);
        Assert.Contains("not stacked", result.Warning);
    }

    [Fact]
    public void SimulatesAGroupWithABackground()
    {
        CountData data = CountData.Create([32, 27, 29, 35, 28, 29], [10, 10, 10, 10, 10, 10]) with
        {
            BackgroundCounts = [40, 40, 40, 40, 40, 40],
            BackgroundScale = [.5, .5, .5, .5, .5, .5],
        };
        GroupResult group = SimultaneousFit.Measure([data], new() { Simulations = 99 }).Groups[0];
        Assert.Equal(CashMethod.Simulation, group.Method);
        Assert.Equal(44 / 30.0, group.Chi2, 1e-12);
        Assert.Equal(Verdict.Acceptable, group.Verdict);
    }

    [Fact]
    public void RefusesWhatLeavesNothingToTest()
    {
        CountData[] datasets = [Rates("a", [1, 1], [0, 1, 2]), Rates("b", [1, 1], [0, 1, 2])];
        Assert.Equal(
            "TooManyParameters",
            Assert
                .Throws<CountDataException>(() => SimultaneousFit.Measure(datasets, new() { GroupParameters = [0, 2] }))
                .ErrorId
        );
        Assert.Equal(
            "TooManyParameters",
            Assert
                .Throws<CountDataException>(() => SimultaneousFit.Measure(datasets, new() { GlobalParameters = 4 }))
                .ErrorId
        );
        Assert.Equal(
            "ZeroError",
            Assert
                .Throws<CountDataException>(() => SimultaneousFit.Measure([datasets[0] with { Error = [1, 0] }]))
                .ErrorId
        );
        Assert.Throws<ArgumentException>(() =>
            SimultaneousFit.Measure(datasets, new() { GroupParameters = [0, 0, 0] })
        );
    }

    private static CountData Rates(string group, double[] residuals, double[] edges) =>
        CountData.Create(
            [.. residuals.Select(residual => 10.5 + residual)],
            [.. residuals.Select(_ => 10.5)],
            [.. residuals.Select(_ => 1.0)],
            edges[..^1],
            edges[1..],
            group: group
        );
}
