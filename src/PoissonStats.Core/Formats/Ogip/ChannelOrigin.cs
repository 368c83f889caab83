using PoissonStats.Formats.Fits;

namespace PoissonStats.Formats.Ogip;

/// <summary>The number that F_CHAN gives the first channel, in matrices that lack the TLMIN to say so.</summary>
internal static class ChannelOrigin
{
    /// <summary>1, as the standard has it, unless a run starts at 0.</summary>
    /// <param name="units">The matrix extensions.</param>
    /// <param name="channels">The number of channels.</param>
    /// <param name="firstBound">The first channel number in EBOUNDS, if it has them.</param>
    /// <param name="warnings">Receives the doubt if EBOUNDS counts from 0 and the runs allow both.</param>
    public static double Of(List<FitsUnit> units, int channels, double? firstBound, List<string> warnings)
    {
        double lowest = double.PositiveInfinity;
        double highest = double.NegativeInfinity;
        foreach (FitsUnit unit in units.Where(unit => unit.Table.Require("F_CHAN").Minimum is null))
        {
            foreach ((_, double[] starts, double[] lengths) in MatrixExtension.RowsOf(unit.Table))
            {
                foreach ((double start, double length) in starts.Zip(lengths).Where(run => run.Second > 0))
                {
                    lowest = Math.Min(lowest, start);
                    highest = Math.Max(highest, start + length - 1);
                }
            }
        }

        if (lowest == 0)
        {
            return 0;
        }

        if (firstBound == 0 && double.IsFinite(highest) && highest < channels)
        {
            warnings.Add(
                "The response's F_CHAN has no TLMIN and is taken to count from 1, though EBOUNDS counts from 0. "
                    + "If lines are off by a channel, set that TLMIN to 0."
            );
        }

        return 1;
    }
}
