using PoissonStats.Data;
using PoissonStats.Goodness.Residuals;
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
        int dof = DataChecks.DegreesOfFreedom(datasets[0], bins, OwnParameters(datasets, options.FreeParameters));
        double chi2 = Cells.Sum(cells => cells.Sum(cell => cell.Chi2));
        bool whole = datasets.All(DataChecks.HasWholeCounts);
        Judged = whole ? Parts(name, datasets) : datasets;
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
        caveats.AddRange(whole ? [] : Merged(datasets).Select(data => data.Fit?.Warning).OfType<string>());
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
        datasets.All(data => data.Fit is null) ? given : Merged(datasets).Sum(data => data.Fit?.FreeParameters ?? 0);

    // Datasets that were fitted as one group count as one, if all of them are here.
    private static CountData[] Merged(CountData[] datasets) =>
        [
            .. datasets
                .GroupBy(data => data.Fit?.WholeGroup)
                .SelectMany(parts =>
                    parts.Key is { } whole && whole.Value.Bins == parts.Sum(data => data.Bins)
                        ? [whole.Value]
                        : parts.ToArray()
                ),
        ];

    // Tables that share their parameters are judged as one; datasets with fits of their own are independent.
    private CountData[] Parts(string name, CountData[] datasets)
    {
        if (datasets.Length == 1 || datasets.All(data => data.Fit is not null))
        {
            return Merged(datasets);
        }

        if (
            datasets.Any(data =>
                data.Fit is not null || (data.BackgroundCounts is null) != (datasets[0].BackgroundCounts is null)
            )
        )
        {
            throw new CountDataException(
                "MixedGroup",
                $"Group {name}: some of its datasets have a fit or a background and others have none. "
                    + $"Put them in separate groups, or treat all alike."
            );
        }

        foreach (CountData data in datasets)
        {
            data.RequireCounts();
        }

        CountData[] parts =
        [
            .. datasets.Select(data => data.BackgroundCounts is null ? CashTest.Ungroup(data, caveats) : data),
        ];
        double[]? Column(Func<CountData, double[]?> of) =>
            of(parts[0]) is null ? null : [.. parts.SelectMany(part => of(part)!)];
        return
        [
            new CountData(Column(part => part.Counts)!)
            {
                Name = name,
                Model = Column(part => part.Model),
                BackgroundCounts = Column(part => part.BackgroundCounts),
                BackgroundScale = Column(part => part.BackgroundScale),
            },
        ];
    }
}
