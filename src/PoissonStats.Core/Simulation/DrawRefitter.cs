using PoissonStats.Data;
using PoissonStats.Data.Binning;
using PoissonStats.Fitting;
using PoissonStats.Fitting.Optimization;
using PoissonStats.Fitting.Results;
using PoissonStats.Likelihoods;
using PoissonStats.Numerics;

namespace PoissonStats.Simulation;

/// <summary>
/// Refits simulated counts with the real model and response, regrouped by the rule that grouped the data.
/// </summary>
internal sealed class DrawRefitter : IDrawFitter
{
    private readonly FittedGroup group;
    private readonly GroupingRule?[] rules;
    private readonly FitTarget[] drawn;
    private readonly double[][] logGradient;
    private readonly double[]? pooled;
    private readonly FitPoint truth;

    public DrawRefitter(FittedGroup group)
    {
        this.group = group;
        FitTarget[] targets = group.Objective.Targets;
        rules =
        [
            .. targets.Select(target =>
                target.Data.Channels?.Rule
                    is { Kind: GroupingKind.MinimumCounts or GroupingKind.MinimumBackgroundCounts } rule
                    ? rule
                    : null
            ),
        ];
        drawn =
        [
            .. targets
                .Select((target, t) => rules[t] is null ? target : FittedGroup.OnChannels(target))
                .Select(target => target with { Data = target.Data with { Error = null } }),
        ];

        // Fits by W, and on groups chosen from the counts, are biased: the truth is a C fit to what is drawn, against
        // the pooled background.
        double[]?[] pools =
        [
            .. drawn.Select(target => target.Data.BackgroundCounts is null ? null : BackgroundPool.Pooled(target.Data)),
        ];
        pooled = pools[0] is null ? null : [.. pools.SelectMany(pool => pool!)];
        truth = group.Refit([
            .. drawn.Select(
                (target, t) =>
                    target with
                    {
                        Data = target.Data with { BackgroundCounts = null, BackgroundScale = null },
                        KnownBackground = pools[t]
                            ?.Zip(target.Data.BackgroundScale!, (mean, scale) => mean * scale)
                            .ToArray(),
                    }
            ),
        ]);
        logGradient = FittedGroup.LogGradient(group.Fold(drawn, truth.Values));
    }

    public SimulationPlan Plan(CountData data)
    {
        double[] Column(Func<CountData, double[]?> of) => [.. drawn.SelectMany(target => of(target.Data) ?? [])];
        double[] source = group.Fold(drawn, truth.Values)[0],
            background = Column(part => part.BackgroundCounts),
            parameters = new double[logGradient.Length];
        if (
            !truth.Converged
            || !Fit(Column(part => part.Counts), background, group.Values, parameters, out double statistic)
        )
        {
            throw new CountDataException(
                "NotConverged",
                $"{data.Place()}: the model could not be refitted to give a truth to simulate. "
                    + $"Freeze the parameters that the data hardly fix."
            );
        }

        return new SimulationPlan
        {
            Source = source,
            Background = pooled,
            BackgroundScale = pooled is null ? null : Column(part => part.BackgroundScale),
            TotalCounts = TablePlan.HasNormalisation(source, logGradient) ? data.TotalCounts : null,
            TotalBackgroundCounts = background.Sum(),
            Statistic = statistic,
            Parameters = parameters,
            NewFitter = () => this,
        };
    }

    public bool Fit(
        ReadOnlySpan<double> counts,
        ReadOnlySpan<double> background,
        Span<double> parameters,
        out double statistic
    ) => Fit(counts, background, truth.Values, parameters, out statistic);

    private static FitTarget Regroup(FitTarget target, GroupingRule? rule, double[] counts, double[]? background)
    {
        double[]? scale = target.Data.BackgroundScale;
        if (rule is null)
        {
            return new(
                new CountData(counts) { BackgroundCounts = background, BackgroundScale = scale },
                target.Folding
            );
        }

        int[] starts = Grouping.Starts(rule, counts, background);
        var data = new CountData(Grouping.Sum(counts, starts))
        {
            BackgroundCounts = background is null ? null : Grouping.Sum(background, starts),
            BackgroundScale = scale is null
                ? null
                : [.. Grouping.Sum(scale, starts).Select((sum, bin) => sum / (starts[bin + 1] - starts[bin]))],
        };
        return new(data, target.Folding, starts);
    }

    private bool Fit(
        ReadOnlySpan<double> counts,
        ReadOnlySpan<double> background,
        double[] start,
        Span<double> parameters,
        out double statistic
    )
    {
        var targets = new FitTarget[drawn.Length];
        for (int t = 0, offset = 0; t < drawn.Length; offset += drawn[t++].Data.Bins)
        {
            Range own = offset..(offset + drawn[t].Data.Bins);
            targets[t] = Regroup(
                drawn[t],
                rules[t],
                counts[own].ToArray(),
                background.IsEmpty ? null : background[own].ToArray()
            );
        }

        // The parameters are given as Xᵀμ: a norm far from its pivot scatters over decades, and would be useless to
        // regress on.
        FitPoint point = group.Refit(targets, start);
        double[] model = (group with { Objective = group.Objective with { Columns = [] } }).Fold(drawn, point.Values)[
            0
        ];
        for (int c = 0; c < parameters.Length; c++)
        {
            parameters[c] = Spans.Dot(logGradient[c], model);
        }

        statistic = point.Statistic;
        return point.Converged;
    }
}
