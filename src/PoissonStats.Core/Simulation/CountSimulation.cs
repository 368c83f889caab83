using PoissonStats.Common;
using PoissonStats.Data;
using PoissonStats.Data.Binning;
using PoissonStats.Likelihoods;
using PoissonStats.Numerics;
using PoissonStats.Simulation;

namespace PoissonStats;

/// <summary>
/// Draws Poisson datasets from a model, with the response, background and grouping rule of the original.
/// </summary>
public sealed class CountSimulation
{
    private readonly CountData data;
    private readonly SimulationTruth truth;
    private readonly double scatter;

    /// <summary>Prepares draws in which each bin's mean scatters about the model by the given fraction.</summary>
    /// <exception cref="CountDataException">There is no model, or it is negative somewhere.</exception>
    public CountSimulation(CountData data, double systematicFraction = 0)
    {
        Arguments.RequireScatter(systematicFraction);
        DataChecks.RequirePoisson(data with { Counts = new double[data.Bins] });
        (this.data, scatter) = (
            data.Channels is { Model: null } && data.Response is null ? data with { Channels = null } : data,
            systematicFraction
        );
        ChannelSet? channels = this.data.Channels;
        double[]? background = channels is null ? data.BackgroundCounts : channels.BackgroundCounts;
        truth = new SimulationTruth
        {
            Source = channels is null
                ? data.Model!
                : channels.Model
                    ?? throw new CountDataException(
                        "MissingModel",
                        $"{data.Place()}: the channels have no model. Fit one first."
                    ),
            Background = background is null ? null : BackgroundPool.Pooled(background),
            BackgroundScale = channels is null ? data.BackgroundScale : channels.BackgroundScale,
            TotalCounts = null,
        };
    }

    /// <summary>The draw of the given number for a seed. Its model is the truth, not a fit.</summary>
    public CountData Draw(long seed, long number = 0) => Draw(new RandomStream(seed, number));

    internal CountData Draw(RandomStream random)
    {
        var draw = new SimulatedCounts(truth, scatter);
        draw.Fill(random);
        double[]? background = truth.Background is null ? null : draw.Background;
        CountData drawn = data with
        {
            Path = null,
            Lines = null,
            Error = null,
            Fit = null,
            Counts = draw.Counts,
            BackgroundCounts = background,
        };
        if (data.Channels is not { } channels)
        {
            return drawn;
        }

        int[] starts = channels.Rule.Kind is GroupingKind.MinimumCounts or GroupingKind.MinimumBackgroundCounts
            ? Grouping.Starts(channels.Rule, draw.Counts, background)
            : channels.GroupStart;
        double[]? Each(double[]? values, Func<IEnumerable<double>, double> ofGroup) =>
            values is null
                ? null
                :
                [
                    .. starts.Zip(starts.Skip(1), (from, to) =>
                        ofGroup(new ArraySegment<double>(values, from, to - from))
                    ),
                ];
        bool regrouped = starts != channels.GroupStart;
        return drawn with
        {
            Counts = Grouping.Sum(draw.Counts, starts),
            Model = Grouping.Sum(truth.Source, starts),
            Low = regrouped ? Each(channels.Low, Enumerable.Min) : data.Low,
            High = regrouped ? Each(channels.High, Enumerable.Max) : data.High,
            BackgroundCounts = background is null ? null : Grouping.Sum(background, starts),
            BackgroundScale = regrouped ? Each(channels.BackgroundScale, Enumerable.Average) : data.BackgroundScale,
            Channels = channels with { Counts = draw.Counts, BackgroundCounts = background, GroupStart = starts },
        };
    }
}
