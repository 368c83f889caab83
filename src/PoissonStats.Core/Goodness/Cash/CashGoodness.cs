using PoissonStats.Common;
using PoissonStats.Data;
using PoissonStats.Goodness;
using PoissonStats.Goodness.Cash;
using PoissonStats.Likelihoods;
using PoissonStats.Numerics;
using PoissonStats.Simulation;

namespace PoissonStats;

/// <summary>Goodness of fit by Cash's statistic.</summary>
public static class CashTest
{
    /// <summary>Judges the dataset's model.</summary>
    /// <exception cref="CountDataException">
    /// The data are not Poisson counts with a model that could have produced them.
    /// </exception>
    public static CashResult Run(CountData data, CashOptions? options = null)
    {
        options ??= new CashOptions();
        options.Check();
        List<string> caveats = [];
        CashResult result = data.BackgroundCounts is null
            ? JudgeC(Ungroup(data, caveats), options, caveats)
            : JudgeW(data, options, caveats);
        return result with { Warning = CashCaveats.Join(data, [.. caveats, .. data.CaveatsOnC()]) };
    }

    /// <summary>Whether <see cref="Run"/> will simulate.</summary>
    internal static bool Simulates(CountData data, CashOptions options) =>
        options.Method == CashMethod.Simulation || data.BackgroundCounts is not null;

    /// <summary>C, or W where there is a background.</summary>
    internal static double Statistic(CountData data) =>
        data.BackgroundCounts is null
            ? Deviance.Sum(data.Counts, data.Model!, threads: 1)
            : Enumerable
                .Range(0, data.Bins)
                .Sum(i =>
                    WStatistic.Term(data.Counts[i], data.BackgroundCounts[i], data.BackgroundScale![i], data.Model![i])
                );

    /// <summary>
    /// Groups chosen from few counts are not Poisson, so C is judged on the channels under them where those are known.
    /// </summary>
    internal static CountData Ungroup(CountData data, List<string> caveats)
    {
        // A bright end can lift the average while the faint end's groups still hold next to nothing.
        const double LeastCountsPerGroup = 15;
        if (
            data.Channels is not { Rule.Kind: GroupingKind.MinimumCounts or GroupingKind.File } channels
            || channels.Counts.Length == data.Bins
            || !data
                .Counts.Where(
                    (counts, bin) =>
                        counts < LeastCountsPerGroup && channels.GroupStart[bin + 1] > channels.GroupStart[bin] + 1
                )
                .Any()
        )
        {
            return data;
        }

        DataChecks.RequirePoisson(data);
        CountData? ungrouped =
            data.Fit is IRefittable fit ? fit.OnChannels(data)
            : data.Fit is null && channels.Model is not null
                ? data with
                {
                    Counts = channels.Counts,
                    Model = channels.Model,
                    Low = channels.Low,
                    High = channels.High,
                    Error = null,
                    Lines = null,
                    Channels = null,
                }
            : null;
        caveats.Add(
            ungrouped is null
                ? CashCaveats.ChosenGroups
                : $"Some groups hold under {LeastCountsPerGroup} counts, "
                    + $"so the fit was judged on the {ungrouped.Bins} channels under them."
        );
        return ungrouped ?? data;
    }

    private static CashResult JudgeC(CountData data, CashOptions options, List<string> caveats)
    {
        CashMoments moments = CashMoments.Of(data, options.FreeParameters, options.Threads);
        CashResult result = Describe(data, options, moments.Bins, moments.TotalCounts, moments.CStat) with
        {
            KaastraExpected = moments.KaastraExpected,
            KaastraVariance = moments.KaastraVariance,
        };
        caveats.AddRange(CashCaveats.Of(data, moments, result.FreeParameters, options));
        if (options.Method == CashMethod.Simulation)
        {
            return Simulate(data, options, result, caveats);
        }

        double nu = result.DegreesOfFreedom;
        moments = options.Method switch
        {
            CashMethod.Kaastra => (
                moments with
                {
                    Expected = moments.KaastraExpected,
                    Variance = moments.KaastraVariance,
                }
            ).WithScatter(options.SystematicFraction) with
            {
                Third = 0,
            },
            CashMethod.Chi2 => (moments with { Expected = nu, Variance = 2 * nu, Third = 8 * nu }).WithScatter(
                options.SystematicFraction
            ),
            _ => moments.WithScatter(options.SystematicFraction),
        };
        return Conclude(result, options, moments.PValue, moments.Expected, moments.Variance, moments.Skewness);
    }

    private static CashResult JudgeW(CountData data, CashOptions options, List<string> caveats)
    {
        if (options.Method is CashMethod.Kaastra or CashMethod.Chi2)
        {
            throw new CountDataException(
                "NeedsSimulation",
                $"{data.Place()}: the data have a background, and method {options.Method} does not hold for W.",
                Remedy.SimulateOrDropBackground
            );
        }

        double[] model = DataChecks.RequirePoissonWithBackground(data);
        int bins = Enumerable
            .Range(0, data.Bins)
            .Count(i => model[i] > 0 || data.Counts[i] > 0 || data.BackgroundCounts![i] > 0);
        return Simulate(
            data,
            options,
            Describe(data, options, bins, data.TotalCounts, Statistic(data)) with
            {
                FitStatistic = FitStatistic.WStat,
            },
            caveats
        );
    }

    private static CashResult Simulate(CountData data, CashOptions options, CashResult result, List<string> caveats)
    {
        SimulationPlan plan = data.Fit is IRefittable fit ? fit.Plan(data) : TablePlan.Of(data, options.FreeParameters);
        SimulationOutcome outcome = ConditionedSimulation.Run(plan, options, options.Seed ?? Seeds.FromData(data))
            ?? throw new CountDataException(
                "NotConverged",
                $"{data.Place()}: most simulated datasets could not be refitted, so there is no p-value. "
                    + $"Fit fewer parameters."
            );
        caveats.AddRange(CashCaveats.Of(outcome, options));
        result = Conclude(
            result,
            options,
            Probability.Of(outcome.PValue),
            outcome.Expected,
            outcome.Variance,
            outcome.Skewness
        );
        return result with
        {
            Method = CashMethod.Simulation,
            IsUpperBound = outcome.AtLeast == 0,
            PValueError = outcome.Error,
            Simulations = outcome.Draws,

            // Ties can put p near 1 although the data are nothing unusual.
            Verdict =
                result.Verdict == Verdict.TooGood && outcome.LowerTail > options.SignificanceLevel
                    ? Verdict.Acceptable
                    : result.Verdict,
        };
    }

    private static CashResult Describe(
        CountData data,
        CashOptions options,
        int bins,
        double totalCounts,
        double statistic
    )
    {
        int parameters = data.Fit?.FreeParameters ?? options.FreeParameters;
        return new CashResult(data.Name)
        {
            Bins = bins,
            TotalCounts = totalCounts,
            FreeParameters = parameters,
            DegreesOfFreedom = DataChecks.DegreesOfFreedom(data, bins, parameters),
            CStat = statistic,
            Method = options.Method,
            SystematicFraction = options.SystematicFraction,
        };
    }

    private static CashResult Conclude(
        CashResult result,
        CashOptions options,
        Probability p,
        double expected,
        double variance,
        double skewness
    ) =>
        result with
        {
            Expected = expected,
            Variance = variance,
            Skewness = skewness,
            ZScore = variance > 0 ? (result.CStat - expected) / Math.Sqrt(variance) : 0,
            PValue = p.Value,
            Log10PValue = p.Log10,
            Sigma = p.Sigma,
            Verdict = Verdicts.Of(p.Value, result.DegreesOfFreedom, options.SignificanceLevel),
        };
}
