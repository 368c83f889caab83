using PoissonStats.Data;
using PoissonStats.Fitting.Results;
using PoissonStats.Likelihoods;

namespace PoissonStats.Goodness.Cash;

/// <summary>Groups chosen from few counts are not Poisson, so they are judged on the channels under them.</summary>
internal static class Ungrouping
{
    // Every group counts: a bright end can lift the average while the faint end's groups still hold next to nothing.
    private const double LeastCountsPerGroup = 15;

    public static bool IsNeeded(CountData data)
    {
        if (data.Channels is not { Rule.Kind: GroupingKind.MinimumCounts or GroupingKind.File, GroupStart: var starts })
        {
            return false;
        }

        bool IsFaintGroup(int bin) => data.Counts[bin] < LeastCountsPerGroup && starts[bin + 1] > starts[bin] + 1;
        return data.IsGrouped() && Enumerable.Range(0, data.Bins).Any(IsFaintGroup);
    }

    /// <summary>
    /// The data to judge by C: the channels where that is needed and possible. Data with a background stay.
    /// </summary>
    public static CountData Apply(CountData data, List<string> caveats)
    {
        if (CountLikelihood.Of(data).HasBackground || !IsNeeded(data))
        {
            return data;
        }

        DataChecks.RequirePoisson(data);
        CountData? ungrouped = data switch
        {
            { Fit.Source: { } source } => FittedGroup.Restore(source.Fit, source.Group).OnChannels()?.Whole(),
            { Fit: null, Channels.Model: not null } => data.OnChannels(),
            _ => null,
        };
        if (ungrouped is null)
        {
            caveats.Add(CashCaveats.ChosenGroups);
            return data;
        }

        caveats.Add(
            $"Some groups hold under {LeastCountsPerGroup} counts, so the fit was judged on the {ungrouped.Bins} "
                + $"channels under them."
        );
        return ungrouped;
    }
}
