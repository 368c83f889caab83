using PoissonStats.Common;
using PoissonStats.Data;
using PoissonStats.Fitting.Backgrounds;
using PoissonStats.Fitting.Optimization;
using PoissonStats.Fitting.Parameters;
using PoissonStats.Models;

namespace PoissonStats.Fitting;

/// <summary>Puts datasets and rules together into a statistic to minimise, and refuses what cannot be fitted.</summary>
internal static class FitAssembly
{
    private const long MaxElements = 100_000_000;

    public static (ParameterPlan Plan, JointObjective Joint) Of(
        ParameterRules rules,
        IReadOnlyList<CountData> spectra,
        CancellationToken cancellation
    )
    {
        CountData[][] members = spectra.InGroups();
        string[] names = Array.ConvertAll(members, group => group[0].Group ?? group[0].Name);
        var plan = new ParameterPlan(rules, new([.. names.Zip(members)]));
        FitTarget[] Prepare(CountData[] own, int g) =>
            [
                .. from d in Enumerable.Range(0, own.Length)
                from data in RegionsOf(own[d], names, g, rules.Options)
                select FitInput.Prepare(data, plan, g, d),
            ];

        FitTarget[][] targets = [.. members.Select(Prepare)];
        FitTarget[] all = [.. targets.SelectMany(group => group)];
        AxisRange wholeAxis = FitTarget.Axis(all);
        FitProblem Problem(FitTarget[] own, int g)
        {
            ParameterBox box = plan.Box(g, FitTarget.Axis(own), wholeAxis);
            return new(names[g], own, box, plan.Links(g), box.Where(j => box.Free[j]));
        }

        FitProblem[] groups = [.. targets.Select(Problem)];
        int[] globals = Array.FindAll(groups[0].Columns, plan.IsGlobal);
        RequireOneKindOfData(all);
        RequireFittableSize(groups, globals.Length);
        return (plan, new(groups, globals, cancellation));
    }

    private static CountData[] RegionsOf(CountData spectrum, string[] names, int g, FitOptions options)
    {
        DataChecks.RequireWellFormed(spectrum);
        spectrum.Origin?.RequireFiles(spectrum.Place());
        return options.BackgroundExpression is null
            ? [spectrum]
            : Regions.Split(spectrum, Distinct(names, g), options.BackgroundResponse);
    }

    // Regions are kept together by the name of their group, which must then be no other's.
    private static string Distinct(string[] names, int g) =>
        Array.IndexOf(names, names[g]) == g ? names[g] : $"{names[g]} ({g + 1})";

    private static void RequireOneKindOfData(FitTarget[] targets)
    {
        FitTarget first = targets[0];
        if (targets.All(target => target.Likelihood.IsPoisson && target.Data.TotalCounts == 0))
        {
            throw new CountDataException(
                "NoCounts",
                $"{first.Data.Place()}: there are no counts to fit.",
                Remedy.TakeUpperLimit
            );
        }

        if (Array.Find(targets, target => target.Likelihood.IsPoisson != first.Likelihood.IsPoisson) is { } other)
        {
            throw new CountDataException(
                "MixedStatistics",
                $"{first.Data.Place()} needs {first.Likelihood.Statistic}, "
                    + $"but {other.Data.Place()} needs {other.Likelihood.Statistic}.",
                Remedy.ChooseOneStatistic
            );
        }
    }

    private static void RequireFittableSize(FitProblem[] groups, int globals)
    {
        static int Bins(FitProblem group) => group.Targets.Sum(target => target.Data.Bins);
        int Own(FitProblem group) => group.Columns.Length - globals;

        foreach (FitProblem group in groups)
        {
            DataChecks.DegreesOfFreedom(group.Targets[0].Data, Bins(group), Own(group));
        }

        CountData first = groups[0].Targets[0].Data;
        DataChecks.DegreesOfFreedom(first, groups.Sum(Bins), groups.Sum(Own) + globals);
        long elements = groups.Sum(group => group.Columns.Length * (long)Bins(group));
        if (elements > MaxElements)
        {
            throw new CountDataException(
                "BeyondLimit",
                $"{first.Place()}: {elements} bins × parameters pass a fit's limit of {MaxElements:0e0}. "
                    + $"Group the bins."
            );
        }
    }
}
