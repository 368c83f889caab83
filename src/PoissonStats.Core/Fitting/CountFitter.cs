using PoissonStats.Common;
using PoissonStats.Data;
using PoissonStats.Fitting;
using PoissonStats.Fitting.Optimization;
using PoissonStats.Fitting.Parameters;
using PoissonStats.Fitting.Results;
using PoissonStats.Models;

namespace PoissonStats;

/// <summary>
/// Fits a model expression to counts by maximum likelihood. One instance may serve many datasets and threads.
/// </summary>
public sealed class CountFitter
{
    private const int MaxRestarts = 5;
    private const long MaxElements = 100_000_000;
    private readonly string expression;
    private readonly FitOptions options;
    private readonly ParameterPlan plan;

    /// <summary>Parses the expression and checks the options against it.</summary>
    /// <exception cref="ArgumentException">The expression or an option is at fault.</exception>
    public CountFitter(string expression, FitOptions? options = null)
    {
        (this.expression, this.options) = (expression, options ?? new FitOptions());
        Arguments.RequireFraction(this.options.Confidence ?? 0.5, "Confidence");
        plan = new ParameterPlan(expression, this.options);
    }

    /// <summary>Fits one dataset.</summary>
    /// <exception cref="CountDataException">The model cannot be fitted to the data.</exception>
    public CountFit Fit(CountData data, CancellationToken cancellation = default) => Fit([data], null, cancellation);

    /// <summary>
    /// Fits datasets simultaneously. Those with the same Group share all parameters; any other is a group of its own.
    /// </summary>
    /// <exception cref="CountDataException">The model cannot be fitted to the data.</exception>
    public CountFit Fit(
        IReadOnlyList<CountData> datasets,
        Action<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        JointObjective joint = Assemble(datasets, cancellation);
        JointPoint best = JointStart.Minimize(plan, joint);
        for (int restart = 0; ; restart++)
        {
            // The search for an interval can stumble on a lower minimum, from which the fit starts again.
            var summary = new FitSummary(plan, joint, best);
            JointPoint? better =
                best.Converged && options.Confidence is double confidence
                    ? summary.FindIntervals(confidence, progress)
                    : null;
            if (better is null)
            {
                return summary.ToFit(expression, options.Confidence) with { Fitter = this };
            }

            best = joint.Minimize(better.Values, better.Groups);
            best = best with { Converged = best.Converged && restart < MaxRestarts };
        }
    }

    internal CountFitter WithoutIntervals() => new(expression, options with { Confidence = null });

    private static void RequireFittable(GroupObjective[] groups, int[] globals)
    {
        FitTarget[] targets = [.. groups.SelectMany(group => group.Targets)];
        if (targets.All(target => target.Statistic != FitStatistic.Chi2 && target.Data.TotalCounts == 0))
        {
            throw new CountDataException(
                "NoCounts",
                $"{targets[0].Data.Place()}: there are no counts to fit.",
                Remedy.TakeUpperLimit
            );
        }

        if (
            targets.FirstOrDefault(target =>
                (target.Statistic == FitStatistic.Chi2) != (targets[0].Statistic == FitStatistic.Chi2)
            ) is
            { } other
        )
        {
            throw new CountDataException(
                "MixedStatistics",
                $"{targets[0].Data.Place()} needs {targets[0].Statistic}, "
                    + $"but {other.Data.Place()} needs {other.Statistic}.",
                Remedy.ChooseOneStatistic
            );
        }

        int Own(GroupObjective group) => group.Columns.Length - globals.Length;
        Array.ForEach(groups, group =>
            DataChecks.DegreesOfFreedom(
                group.Targets[0].Data,
                group.Targets.Sum(target => target.Data.Bins),
                Own(group)
            )
        );
        DataChecks.DegreesOfFreedom(
            targets[0].Data,
            targets.Sum(target => target.Data.Bins),
            groups.Sum(Own) + globals.Length
        );
        long elements = groups.Sum(group => group.Columns.Length * group.Targets.Sum(target => (long)target.Data.Bins));
        if (elements > MaxElements)
        {
            throw new CountDataException(
                "BeyondLimit",
                $"{targets[0].Data.Place()}: {elements} bins × parameters pass a fit's limit of {MaxElements:0e0}. "
                    + $"Group the bins."
            );
        }
    }

    private JointObjective Assemble(IReadOnlyList<CountData> datasets, CancellationToken cancellation)
    {
        if (datasets.Count == 0)
        {
            throw new CountDataException("NoData", $"There are no datasets to fit. Give files, or pipe datasets.");
        }

        FitTarget[][] members =
        [
            .. datasets
                .Select((data, index) => (data, index))
                .GroupBy(
                    item => (item.data.Group, item.data.Group is null ? item.index : 0),
                    item => FitInput.Prepare(item.data, plan.Model, options.FitStatistic)
                )
                .Select(group => group.ToArray()),
        ];
        string[] names = [.. members.Select(targets => targets[0].Data.Group ?? targets[0].Data.Name)];
        plan.RequireGroups(names);
        AxisRange all = FitTarget.Axis(members.SelectMany(targets => targets));
        GroupObjective[] groups =
        [
            .. members.Select(
                (targets, g) =>
                {
                    ParameterBox box = plan.Box(names[g], FitTarget.Axis(targets), all);
                    return new GroupObjective(
                        names[g],
                        targets,
                        plan.Model,
                        box,
                        plan.Links,
                        box.Where(j => box.Free[j])
                    );
                }
            ),
        ];
        int[] globals = Array.FindAll(groups[0].Columns, plan.IsGlobal);
        RequireFittable(groups, globals);
        return new JointObjective(groups, globals, cancellation);
    }
}
