using PoissonStats.Data;
using PoissonStats.Data.Snapshots;
using PoissonStats.Fitting.Results;
using PoissonStats.Goodness.Cash;
using PoissonStats.Goodness.Residuals;
using PoissonStats.Likelihoods;
using PoissonStats.Numerics;

namespace PoissonStats.Goodness.Simultaneous;

/// <summary>The datasets of a joint fit that share one set of group parameters, and their test.</summary>
internal sealed class DataGroup
{
    private readonly List<string> caveats = [];

    /// <summary>
    /// Judges the datasets with the group's own parameters, at the level that the options give for one group.
    /// </summary>
    public DataGroup(string name, CountData[] datasets, CashOptions options)
    {
        Cells = [.. datasets.Select(data => PoissonStats.Residuals.ForChi2(data, caveats))];
        int bins = Cells.Sum(cells => cells.Count);
        CountData[] merged = Merged(datasets);
        int dof = DataChecks.DegreesOfFreedom(datasets[0], bins, OwnParameters(merged, options.FreeParameters));
        double chi2 = Cells.Sum(cells => cells.Sum(cell => cell.Chi2));
        bool whole = datasets.All(DataChecks.HasWholeCounts);
        Judged = whole ? Parts(name, merged) : datasets;
        CashResult[] tests = whole ? [.. Judged.Select(part => CashTest.Run(part, options))] : [];
        Moments =
            tests.Length == 0
                ? StatisticMoments.OfChi2(
                    options.SystematicFraction > 0 ? Chi2WithScatter(datasets, options.SystematicFraction) : chi2,
                    dof
                )
                : StatisticMoments.Sum(tests.Select(StatisticMoments.Of));
        PValue = tests.Length == 1 ? new Probability(tests[0].Log10PValue * Math.Log(10)) : Moments.PValue;
        caveats.AddRange(
            tests.Where(test => test.Warning is not null).Select(test => test.Warning![(test.Name.Length + 2)..])
        );
        caveats.AddRange(whole ? [] : merged.Select(data => data.Fit?.Warning).OfType<string>());
        Result = new GroupResult
        {
            Name = name,
            Bins = bins,
            DegreesOfFreedom = dof,
            Chi2 = chi2,
            ReducedChi2 = chi2 / dof,
            CStat = tests.Length == 0 ? null : Moments.Value,
            Method = tests.Length == 0 ? CashMethod.Chi2 : tests.Max(test => test.Method),
            PValue = PValue.Value,
            Log10PValue = PValue.Log10,
            Sigma = PValue.Sigma,
            IsUpperBound = tests is [{ IsUpperBound: true }],
            Verdict = tests.Length == 1 ? tests[0].Verdict : Verdicts.Of(PValue.Value, dof, options.SignificanceLevel),
        };
    }

    /// <summary>The residuals of each dataset.</summary>
    public List<ResidualCell>[] Cells { get; }

    /// <summary>The datasets as they were tested: those that share their parameters are joined.</summary>
    public CountData[] Judged { get; }

    public StatisticMoments Moments { get; }

    public Probability PValue { get; }

    /// <summary>The result, without what depends on the other groups.</summary>
    public GroupResult Result { get; }

    public IEnumerable<string> Caveats => caveats.Distinct();

    private static double Chi2WithScatter(CountData[] datasets, double fraction) =>
        datasets.Sum(data =>
            Chi2Test.Run(data with { Fit = null }, Chi2Method.Gaussian, systematicFraction: fraction).Statistic
        );

    private static int OwnParameters(CountData[] datasets, int given) =>
        datasets.All(data => data.Fit is null) ? given : datasets.Sum(data => data.Fit?.FreeParameters ?? 0);

    // Datasets that were fitted as one group count as one, if all of them are here.
    private static CountData[] Merged(CountData[] datasets)
    {
        List<CountData> merged = [];
        foreach (IGrouping<GroupSnapshot?, CountData> parts in datasets.GroupBy(data => data.Fit?.Source?.WholeGroup))
        {
            if (parts.Key is { } whole && whole.Inputs.Sum(input => input.Data.Bins) == parts.Sum(data => data.Bins))
            {
                merged.Add(FittedGroup.Restore(parts.First().Fit!.Source!.Fit, whole).Whole());
            }
            else
            {
                merged.AddRange(parts);
            }
        }

        return [.. merged];
    }

    // Tables that share their parameters are judged as one; datasets with fits of their own are independent.
    private CountData[] Parts(string name, CountData[] datasets)
    {
        if (datasets.Length == 1 || datasets.All(data => data.Fit is not null))
        {
            return datasets;
        }

        CountLikelihood[] likelihoods = Array.ConvertAll(datasets, CountLikelihood.Of);
        if (likelihoods.Any(one => one.Data.Fit is not null || one.Statistic != likelihoods[0].Statistic))
        {
            throw new CountDataException(
                "MixedGroup",
                $"Group {name}: some of its datasets have a fit or a background and others have none. "
                    + $"Put them in separate groups, or treat all alike."
            );
        }

        Array.ForEach(likelihoods, likelihood => likelihood.RequireModel());
        CountData[] parts = Array.ConvertAll(datasets, data => Ungrouping.Apply(data, caveats));
        return [parts.Joined() with { Name = name, Error = null }];
    }
}
