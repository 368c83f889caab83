using PoissonStats.Common;
using PoissonStats.Data;
using PoissonStats.Data.Snapshots;
using PoissonStats.Fitting.Optimization;
using PoissonStats.Simulation;

namespace PoissonStats.Fitting.Results;

/// <summary>A fitted data group, which hands its datasets to the statistics and can repeat its fit for them.</summary>
/// <param name="Objective">
/// The group, with its own parameters as the columns: global ones stay at their fitted values.
/// </param>
/// <param name="Values">The fitted values.</param>
/// <param name="Warning">What is wrong with the fit.</param>
/// <param name="Joint">The simultaneous fit that it is part of.</param>
internal sealed record FittedGroup(GroupObjective Objective, double[] Values, string? Warning, JointFitContext? Joint)
{
    private static string SharesParameters =>
        Advice.After(
            "It was fitted together with other datasets, so alone its p-value is approximate.",
            Remedy.JudgeJointly
        );

    /// <summary>The global parameters that are within their limits.</summary>
    public int[] Globals { get; init; } = [];

    /// <summary>∂ln μ/∂θ from a model and its derivatives.</summary>
    public static double[][] LogGradient(double[][] folded) =>
        [
            .. folded[1..]
                .Select(column => column.Zip(folded[0], (slope, mean) => mean > 1e-300 ? slope / mean : 0).ToArray()),
        ];

    /// <summary>The same dataset with a bin for each channel.</summary>
    public static FitTarget OnChannels(FitTarget target) =>
        target.Data.Channels is not { } channels || channels.Counts.Length == target.Data.Bins
            ? target
            : new(
                target.Data with
                {
                    Counts = channels.Counts,
                    Low = channels.Low,
                    High = channels.High,
                    BackgroundCounts = channels.BackgroundCounts,
                    BackgroundScale = channels.BackgroundScale,
                    Lines = null,
                    Channels = channels with
                    {
                        GroupStart = Folding.Singly(channels.Counts.Length),
                        Rule = new(GroupingKind.None),
                    },
                },
                new Folding(target.Data, Folding.Singly(channels.Counts.Length))
            );

    public CountData[] Datasets()
    {
        if (Objective.Targets.Length == 1)
        {
            return [Whole()];
        }

        var whole = new Lazy<CountData>(Whole);
        return
        [
            .. Objective
                .Targets.Select(target => (this with { Objective = Objective with { Targets = [target] } }).Whole())
                .Select(data =>
                    data with
                    {
                        Fit = data.Fit! with { WholeGroup = whole, Warning = Warning ?? SharesParameters },
                    }
                ),
        ];
    }

    /// <summary>Fits the group's parameters to other data, from the fitted values or the given ones.</summary>
    public FitPoint Refit(FitTarget[] targets, double[]? start = null)
    {
        GroupObjective objective = Objective with { Targets = targets };
        return new Minimizer(objective, objective.Box, objective.Columns, CancellationToken.None).Run(
            objective.Evaluate(start ?? Values)
        );
    }

    /// <summary>The model and its derivatives over the bins of all targets, end to end.</summary>
    public double[][] Fold(FitTarget[] targets, double[] values)
    {
        double[][][] parts = [.. targets.Select(target => Objective.Fold(target, values))];
        return parts.Length == 1
            ? parts[0]
            : [.. parts[0].Select((_, c) => parts.SelectMany(part => part[c]).ToArray())];
    }

    // All of the group's datasets as one.
    private CountData Whole()
    {
        FitTarget[] targets = Objective.Targets;
        double[][] folded = Fold(targets, Values);
        double[][] gradient =
        [
            .. LogGradient(folded)
                .Where((_, c) => !Objective.Box.IsAtLimit(Objective.Columns[c], Values[Objective.Columns[c]])),
        ];
        CountData data = targets.Length > 1 ? Concatenate([.. targets.Select(target => target.Data)]) : targets[0].Data;
        if (targets.Length == 1 && data.Channels is { } channels)
        {
            data = data with
            {
                Channels = channels with
                {
                    Model =
                        channels.Counts.Length == data.Bins
                            ? folded[0]
                            : Objective.Fold(OnChannels(targets[0]), Values)[0],
                },
            };
        }

        double[][] global =
            Globals.Length == 0
                ? []
                : LogGradient((this with { Objective = Objective with { Columns = Globals } }).Fold(targets, Values));
        return data with
        {
            Model = folded[0],
            Fit = new Context(this, gradient)
            {
                Warning = Warning,
                ByChi2 = targets[0].Statistic == FitStatistic.Chi2,
                Joint = Joint,
                GlobalLogGradient = global,
            },
        };
    }

    private CountData Concatenate(CountData[] parts)
    {
        if (parts.Any(part => (part.BackgroundCounts is null) != (parts[0].BackgroundCounts is null)))
        {
            throw new CountDataException(
                "MixedGroup",
                $"Group {Objective.Name}: some of its datasets have a background and others have none, "
                    + $"so it cannot be judged as one. Treat all alike."
            );
        }

        double[]? Column(Func<CountData, double[]?> of) =>
            of(parts[0]) is null ? null : [.. parts.SelectMany(part => of(part)!)];
        List<int> starts = [0];
        foreach (CountData part in parts)
        {
            int offset = starts[^1];
            starts.AddRange(
                (part.Channels?.GroupStart ?? Folding.Singly(part.Bins)).Skip(1).Select(start => offset + start)
            );
        }

        GroupingRule? chosen = parts
            .Select(part => part.Channels?.Rule)
            .FirstOrDefault(rule => rule?.Kind is GroupingKind.MinimumCounts or GroupingKind.File);
        return new CountData(Column(part => part.Counts)!)
        {
            Name = Objective.Name,
            Error = Column(part => part.Error),
            BackgroundCounts = Column(part => part.BackgroundCounts),
            BackgroundScale = Column(part => part.BackgroundScale),
            Channels = new()
            {
                Counts = Column(part => part.Channels?.Counts ?? part.Counts)!,
                GroupStart = [.. starts],
                Rule = chosen ?? new(GroupingKind.None),
            },
        };
    }

    private sealed record Context(FittedGroup Group, double[][] Gradient)
        : FitContext(Group.Objective.Columns.Length, Gradient),
            IRefittable
    {
        public SimulationPlan Plan(CountData data) => new DrawRefitter(Group).Plan(data);

        public CountData? OnChannels(CountData data)
        {
            FitTarget[] targets = [.. Group.Objective.Targets.Select(FittedGroup.OnChannels)];
            FitPoint point = Group.Refit(targets);
            return point.Converged
                ? (Group with { Objective = Group.Objective with { Targets = targets }, Values = point.Values }).Whole()
                : null;
        }
    }
}
