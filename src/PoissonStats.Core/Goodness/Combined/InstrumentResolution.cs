using System.Runtime.CompilerServices;
using PoissonStats.Data.Binning;
using PoissonStats.Data.Responses;

namespace PoissonStats.Goodness.Combined;

internal static class InstrumentResolution
{
    private static readonly ConditionalWeakTable<ResponseMatrix, double[]> Known = [];

    /// <summary>The FWHM of a line in bins, where a tenth of the bins resolve better; 1 without a response.</summary>
    public static double InBins(CountData data)
    {
        if (
            data
            is not { Response.Matrix: { } matrix, Channels: { DetectorIndex: { } detector, GroupStart: var starts } }
        )
        {
            return 1;
        }

        double[] fwhm = Known.GetValue(matrix, OptimalBinning.Resolution);
        double[] widths = new double[data.Bins];
        for (int bin = 0; bin < widths.Length; bin++)
        {
            widths[bin] = fwhm[detector[starts[bin]]] / (starts[bin + 1] - starts[bin]);
        }

        Array.Sort(widths);
        return Math.Max(1, widths[widths.Length / 10]);
    }
}
