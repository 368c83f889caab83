using PoissonStats.Fitting.Results;
using static PoissonStats.Tests.FitCases;

namespace PoissonStats.Tests;

public sealed class JointIntervalTests
{
    private static readonly FitOptions Shape = Sharing("cutoffpl.Index", "cutoffpl.Cutoff");

    // As joint_intervals.py beside this file prints them. An end is sought to 6e-5 of its distance.
    [Fact]
    public void EndsMatchScipyOnAllGroups()
    {
        CountData Group(int g) => Table("cutoffpl", [300 + (40 * g), 0.8 + (0.01 * g), 4, 1], bins: 40, group: $"g{g}");

        CountFit fit = new CountFitter("cutoffpl", Shape with { Confidence = 0.9 }).Fit([
            .. Enumerable.Range(0, 40).Select(Group),
        ]);
        (string, double, double)[] expected =
        [
            ("g0", 309.0337, 357.3659),
            ("g17", 961.1197, 1047.1802),
            ("g39", 1701.3287, 1818.3470),
        ];
        foreach ((string group, double lower, double upper) in expected)
        {
            FitParameter norm = fit.Get("cutoffpl.Norm", group);
            Assert.Equal(lower, norm.Lower.Value, 1e-4 * (norm.Value - lower));
            Assert.Equal(upper, norm.Upper.Value, 1e-4 * (upper - norm.Value));
        }
    }

    [Theory]
    [InlineData("dominant group", "all")]
    [InlineData("locals at limits", "all")]
    [InlineData("global at a limit", "all")]
    [InlineData("global near a limit", "all")]
    [InlineData("link across groups", "all")]
    [InlineData("edge", "all")]
    [InlineData("weak lines", "some")]
    [InlineData("no cutoff", "none")]
    public void EndsAreThoseOfRefitsOfAllGroups(string name, string refitsSpared)
    {
        CountFit fit = Case(name);
        (_, JointObjective joint, JointPoint best) = Restored(fit);
        var others = new OtherGroups(joint, best, 0.9);
        List<bool> spared = [];
        foreach (FitParameter local in fit.Parameters.Where(each => each.Place.Group is 2 or 3 or 5 && !each.Frozen))
        {
            (int group, int slot) = local.Place;
            var exact = new ProfileInterval(joint, best, group, slot, 0.9);
            var quick = new ProfileInterval(joint, best, group, slot, 0.9) { Others = others };
            foreach (int side in (int[])[-1, 1])
            {
                double end = exact.End(side, local.Error).Value;
                Assert.Equal(end, quick.End(side, local.Error).Value, 1e-5 * Math.Abs(end - local.Value));
                spared.Add(others.Minimize(group, slot, end, best with { Groups = [best.Groups[group]] }) is not null);
            }
        }

        Assert.Equal(refitsSpared != "none", spared.Contains(true));
        Assert.Equal(refitsSpared != "all", spared.Contains(false));
    }

    // Every evaluation allocates, so the memory counts them, whatever else the machine does.
    [Fact]
    public void TheWorkGrowsInStepWithTheGroups()
    {
        static long Work(int groups)
        {
            (ParameterPlan plan, JointObjective joint, JointPoint best) = Restored(
                Fit("cutoffpl", Shape, _ => [1000, 1, 4, 1], groups)
            );
            long before = GC.GetAllocatedBytesForCurrentThread();
            new IntervalSearch(plan, joint, 0.9, null).Run(best, []);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.InRange((double)Work(300) / Work(30), 3, 12);
    }

    [Fact]
    public void ADeeperMinimumInOneGroupMovesTheWholeFit()
    {
        // One group is set down by hand on its faint line, whose profile runs on to the strong one.
        const string OneLine = "powerlaw+gaussian";
        CountData Group(int g) =>
            Table($"{OneLine}+gaussian", [2e4, 1.5, 1, 45, 3, 0.08, 300, 3.5, 0.08], group: $"g{g}");

        FitOptions options = Sharing("powerlaw.Index") with { Freeze = Values(("gaussian.Sigma", 0.08)) };
        CountFit deepest = new CountFitter(OneLine, options).Fit([.. Enumerable.Range(0, 16).Select(Group)]);
        (ParameterPlan plan, JointObjective joint, JointPoint best) = Restored(deepest);
        FitPoint[] starts = [.. best.Groups];
        starts[2] = joint.Groups[2].Evaluate([2e4, 1.5, 1, 25, 3, 0.08]);

        CountFit fit = new IntervalSearch(plan, joint, 0.9, null).Run(joint.Minimize(best.Values, starts), []);
        Assert.Equal(deepest.Statistic, fit.Statistic, 1e-5);
        Assert.Matches("at g2:gaussian.Center = 3.*, and the fit has moved there", fit.Warning);
    }

    private static FitOptions Sharing(params string[] names) => new() { Global = names };

    private static CountFit Fit(string model, FitOptions options, Func<int, double[]> values, int groups = 30) =>
        new CountFitter(model, options).Fit([
            .. Enumerable.Range(0, groups).Select(g => Table(model, values(g), g + 1, bins: 40, group: $"g{g}")),
        ]);

    private static RestoredFit Restored(CountFit fit)
    {
        var restored = RestoredFit.Of(fit.Snapshot, CancellationToken.None);
        return restored with { Best = restored.Joint.Minimize(restored.Best.Values, restored.Best.Groups) };
    }

    private static CountFit Case(string name)
    {
        const string Absorbed = "wabs*powerlaw";
        FitOptions index = Sharing("powerlaw.Index");
        FitOptions linked = index with { Link = new Dictionary<string, string> { ["g1:wabs.NH"] = "2*g0:wabs.NH" } };
        FitOptions edge = Sharing("powerlaw.Index", "edge.Threshold") with { Start = Values(("edge.Threshold", 3)) };
        FitOptions line = Sharing("powerlaw.Index", "gaussian.Center", "gaussian.Sigma") with
        {
            Start = Values(("gaussian.Center", 5), ("gaussian.Sigma", 0.3)),
        };
        return name switch
        {
            "dominant group" => Fit("cutoffpl", Shape, g => [g == 3 ? 1e5 : 100, 1, 4, 1]),
            "locals at limits" => Fit(Absorbed, index, g => [0.03 * (g % 5), 100 + (30 * (g % 11)), 1.7, 1]),
            "global at a limit" => Fit(Absorbed, Sharing("wabs.NH"), g => [-0.02, 300, 1.5 + (0.1 * (g % 5)), 1]),
            "global near a limit" => Fit(Absorbed, Sharing("wabs.NH", "powerlaw.Index"), _ => [0.002, 300, 1.5, 1]),
            "link across groups" => Fit(Absorbed, linked, g => [g == 1 ? 1 : 0.5, 300, 1.7, 1]),
            "edge" => Fit("edge*powerlaw", edge, _ => [3, 0.8, 500, 1.5, 1]),
            "weak lines" => Fit("powerlaw+gaussian", line, g => [300, 1.5, 1, 8 * (g % 4), 5, 0.3]),
            _ => Fit("cutoffpl", Shape, _ => [100, 1, 1e4, 1]),
        };
    }
}
