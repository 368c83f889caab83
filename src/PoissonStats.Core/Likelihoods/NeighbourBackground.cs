using PoissonStats.Numerics;

namespace PoissonStats.Likelihoods;

/// <summary>
/// Each bin's background from the channels on both sides of it. The bin itself is left out, so that a weight made from
/// the estimate is independent of the counts that it weighs.
/// </summary>
internal static class NeighbourBackground
{
    private const double LeastCounts = 25;

    // Where the neighbours are this many standard deviations from the bin's own count, they are not like it.
    private const double MostSigmas = 3.5;

    public static double[] Of(CountData data)
    {
        bool byChannel = data.Channels?.BackgroundCounts is not null;
        double[] before = Columnwise.SumsBefore(byChannel ? data.Channels!.BackgroundCounts : data.BackgroundCounts);
        int[]? starts = byChannel ? data.Channels!.GroupStart : null;
        double[] estimates = new double[data.Bins];
        for (int bin = 0; bin < estimates.Length; bin++)
        {
            int first = starts?[bin] ?? bin;
            int end = starts?[bin + 1] ?? bin + 1;
            estimates[bin] = Plausible(Around(before, first, end), before[end] - before[first]);
        }

        return estimates;
    }

    // The reach doubles until it holds enough counts. Half a count keeps the estimate above 0.
    private static double Around(double[] before, int first, int end)
    {
        int channels = before.Length - 1;
        for (long reach = 1; ; reach *= 2)
        {
            int from = (int)Math.Max(first - reach, 0);
            int to = (int)Math.Min(end + reach, channels);
            double held = before[first] - before[from] + (before[to] - before[end]);
            if (held >= LeastCounts || to - from == channels)
            {
                return (held + 0.5) * (end - first) / Math.Max(to - from - (end - first), 1);
            }
        }
    }

    // A line or a step in the background: the root of a Poisson count scatters by ½.
    private static double Plausible(double estimate, double own)
    {
        double least = Math.Max(0, Math.Sqrt(own) - (MostSigmas / 2));
        double most = Math.Sqrt(own + 1) + (MostSigmas / 2);
        return Math.Clamp(estimate, least * least, most * most);
    }
}
