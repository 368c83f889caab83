using PoissonStats.Data.Responses;
using PoissonStats.Numerics;

namespace PoissonStats.Data.Binning;

/// <summary>
/// The bin widths of Kaastra and Bleeker (2016, A&amp;A 587, A151), as HEASP computes them (grouping::loadOptimal).
/// </summary>
internal static class OptimalBinning
{
    /// <summary>The counts of a resolution element over those within one FWHM, for a Gaussian profile.</summary>
    private const double WingFactor = 1.314;

    /// <summary>The bin width over the FWHM, for n counts in a resolution element and R elements.</summary>
    public static double RelativeWidth(double counts, double elements)
    {
        double x = Math.Log(counts * (1 + (0.2 * Math.Log(elements))));
        return x > 2.119 ? (0.08 + (7 / x) + (1.8 / (x * x))) / (1 + (5.9 / x)) : 1;
    }

    /// <summary>Groups the kept channels. A bin ends where the first of its channels' own bins would.</summary>
    /// <param name="counts">The counts of every channel.</param>
    /// <param name="fwhm">The resolution at every channel, in channels.</param>
    /// <param name="kept">The positions of the channels to group, ascending.</param>
    public static int[] Starts(double[] counts, double[] fwhm, int[] kept)
    {
        double elements = 1 + fwhm.Sum(width => 1 / width);
        double[] below = new double[counts.Length + 1];
        for (int i = 0; i < counts.Length; i++)
        {
            below[i + 1] = below[i] + counts[i];
        }

        var starts = new List<int>();
        int end = 0;
        for (int k = 0; k < kept.Length; k++)
        {
            int i = kept[k];
            int half = (int)Math.Round(fwhm[i] / 2);
            double near = below[Math.Min(counts.Length, i + half + 1)] - below[Math.Max(0, i - half)];
            int ownEnd = i + Math.Max(1, (int)(fwhm[i] * RelativeWidth(WingFactor * near, elements)));
            if (i >= end)
            {
                starts.Add(k);
                end = ownEnd;
            }

            end = Math.Min(end, ownEnd);
        }

        // The last bin is short if the range ends inside it.
        if (starts.Count > 1 && kept[^1] + 1 < end)
        {
            starts.RemoveAt(starts.Count - 1);
        }

        return [.. starts, kept.Length];
    }

    /// <summary>For each channel of the response, the FWHM in channels of a line at its energy; at least 1.</summary>
    public static double[] Resolution(ResponseMatrix matrix)
    {
        int channels = matrix.ChannelLow.Length;
        double[] profile = new double[channels];
        double[] fwhm = new double[channels];
        int[] byEnergy = [.. Enumerable.Range(0, channels).OrderBy(c => matrix.ChannelLow[c] + matrix.ChannelHigh[c])];
        int row = 0;
        int measuredRow = -1;
        double width = 1;
        foreach (int channel in byEnergy)
        {
            double centre = (matrix.ChannelLow[channel] + matrix.ChannelHigh[channel]) / 2;
            while (row < matrix.EnergyHigh.Length - 1 && matrix.EnergyHigh[row] <= centre)
            {
                row++;
            }

            if (row != measuredRow)
            {
                width = Width(matrix, row, profile);
                measuredRow = row;
            }

            fwhm[channel] = width;
        }

        return fwhm;
    }

    /// <summary>The FWHM in channels of a line at one energy; at least 1.</summary>
    public static double ResolutionAt(ResponseMatrix matrix, double energy)
    {
        int row = Array.FindIndex(matrix.EnergyHigh, high => high > energy);
        return row < 0 ? 1 : Width(matrix, row, new double[matrix.ChannelLow.Length]);
    }

    // The profile is scratch space, all zero on entry and on return.
    private static double Width(ResponseMatrix matrix, int row, double[] profile)
    {
        Span<double> Reached(int run) => profile.AsSpan(matrix.RunChannel[run], matrix.Run(row, run).Length);

        int peak = 0;
        for (int run = matrix.FirstRun[row]; run < matrix.FirstRun[row + 1]; run++)
        {
            Spans.AddScaled(Reached(run), 1, matrix.Run(row, run));
            double highest = Spans.Max(Reached(run));
            peak = highest > profile[peak] ? matrix.RunChannel[run] + Reached(run).IndexOf(highest) : peak;
        }

        double width = profile[peak] > 0 ? HalfWidth(profile, peak, -1) + HalfWidth(profile, peak, 1) : 1;
        for (int run = matrix.FirstRun[row]; run < matrix.FirstRun[row + 1]; run++)
        {
            Reached(run).Clear();
        }

        return Math.Max(1, width);
    }

    private static double HalfWidth(double[] profile, int peak, int step)
    {
        double At(int c) => c >= 0 && c < profile.Length ? profile[c] : 0;
        double half = profile[peak] / 2;
        int last = peak;
        while (At(last + step) > half)
        {
            last += step;
        }

        double beyondLast = (profile[last] - half) / (profile[last] - At(last + step));
        return Math.Abs(last - peak) + beyondLast;
    }
}
