using MathNet.Numerics;

namespace PoissonStats;

/// <summary>A line's share of counts in each bin that it reaches, summing to 1, and its sigma as the data show it.</summary>
internal sealed record LineShape(double Center, int[] Bins, double[] Shares, double ObservedSigma, int PeakBin);

/// <summary>Makes the shape of a Gaussian line anywhere in a dataset, through the response if there is one.</summary>
internal sealed class LineShapes
{
    public const double KeVAngstrom = 12.398419843;

    private const double Reach = 5;
    private const double Negligible = 1e-4;

    // A line of less than this many bins in sigma would jump from bin to bin instead of moving.
    private const double LeastSigmaInBins = 0.3;

    private readonly CountData data;
    private readonly double width;
    private readonly double[] low, high, sortedLow, rowLow = [], folded = [], channelScale = [];
    private readonly int[] order, rows = [], binOfChannel = [];

    public LineShapes(CountData data, double width)
    {
        (this.data, this.width) = (data, width);
        low = data.Low ?? [.. Enumerable.Range(0, data.Bins).Select(data.LowEdge)];
        high = data.High ?? [.. Enumerable.Range(0, data.Bins).Select(data.HighEdge)];
        int flat = Enumerable.Range(0, data.Bins).FirstOrDefault(i => !(high[i] > low[i]), -1);
        if (flat >= 0)
        {
            throw new CountDataException("EmptyBin", $"{data.Place(flat)}: the bin has no width, so no line can be placed in it. Give Low and High.");
        }

        order = [.. Enumerable.Range(0, data.Bins).OrderBy(i => low[i])];
        sortedLow = [.. order.Select(i => low[i])];
        if (data is { Response: { } response, Channels: { DetectorIndex: { } detector } channels })
        {
            // Rows without elements may have any edges.
            rows = [.. Enumerable.Range(0, response.Matrix.EnergyLow.Length).Where(row => response.Matrix.FirstRun[row + 1] > response.Matrix.FirstRun[row])];
            rowLow = [.. rows.Select(row => response.Matrix.EnergyLow[row])];
            folded = new double[data.Bins];
            channelScale = new double[response.Matrix.ChannelLow.Length];
            binOfChannel = new int[channelScale.Length];
            for (int bin = 0; bin < data.Bins; bin++)
            {
                for (int c = channels.GroupStart[bin]; c < channels.GroupStart[bin + 1]; c++)
                {
                    (binOfChannel[detector[c]], channelScale[detector[c]]) = (bin, channels.AreaScale?[c] ?? 1);
                }
            }
        }
    }

    public double Start => sortedLow[0];

    public double End => high[order[^1]];

    /// <summary>Whether any line had to be widened to suit the bins.</summary>
    public bool Widened { get; private set; }

    public bool IsWavelength => data.Unit is { } unit && (unit.StartsWith("ang", StringComparison.OrdinalIgnoreCase) || unit is "A" or "AA" or "\u00C5" or "\u212B");

    public double BinWidth(int bin) => high[bin] - low[bin];

    public double BinWidthNear(double position) => BinWidth(order[Rank(position)]);

    /// <summary>The shape at a position, or null where that lies in no bin or the instrument sees nothing.</summary>
    public LineShape? At(double center)
    {
        int rank = Rank(center);
        if (center < Start || center > high[order[rank]] + (1e-3 * BinWidth(order[rank])))
        {
            return null;
        }

        List<(int Bin, double Counts)> parts = rows.Length > 0 ? Fold(center) : Integrate(center, BinWidth(order[rank]));
        double largest = parts.Count == 0 ? 0 : parts.Max(part => part.Counts);
        parts.RemoveAll(part => part.Counts <= Negligible * largest || (data.Model![part.Bin] == 0 && data.BackgroundCounts is null));
        if (parts.Count == 0)
        {
            return null;
        }

        parts.Sort();
        double total = parts.Sum(part => part.Counts);
        var peak = parts.MaxBy(part => part.Counts / BinWidth(part.Bin));

        // A Gaussian's peak density is 1/(σ√2π). At the data's edge half the line is missing, which only shortens the steps.
        double sigma = total * BinWidth(peak.Bin) / peak.Counts / Constants.Sqrt2Pi;
        return new(center, [.. parts.Select(part => part.Bin)], [.. parts.Select(part => part.Counts / total)], sigma, peak.Bin);
    }

    private static int LastAtOrBelow(double[] edges, double position)
    {
        int found = Array.BinarySearch(edges, position);
        return Math.Max(0, found >= 0 ? found : ~found - 1);
    }

    private static double Share(double from, double to, double center, double sigma) =>
        (SpecialFunctions.Erf((to - center) / sigma / Constants.Sqrt2) - SpecialFunctions.Erf((from - center) / sigma / Constants.Sqrt2)) / 2;

    private int Rank(double position) => LastAtOrBelow(sortedLow, position);

    private List<(int, double)> Integrate(double center, double binWidth)
    {
        double sigma = Math.Max(width, LeastSigmaInBins * binWidth);
        Widened |= sigma > width;
        List<(int, double)> parts = [];
        for (int rank = Rank(center - (Reach * sigma)); rank < order.Length && sortedLow[rank] < center + (Reach * sigma); rank++)
        {
            parts.Add((order[rank], Share(low[order[rank]], high[order[rank]], center, sigma)));
        }

        return parts;
    }

    private List<(int, double)> Fold(double center)
    {
        ResponseMatrix matrix = data.Response!.Matrix;
        double energy = IsWavelength ? KeVAngstrom / center : center;
        int row = rows[LastAtOrBelow(rowLow, energy)];
        double sigma = Math.Max(width * energy / center, LeastSigmaInBins * (matrix.EnergyHigh[row] - matrix.EnergyLow[row]));
        List<int> touched = [];
        for (int rank = LastAtOrBelow(rowLow, energy - (Reach * sigma)); rank < rows.Length && rowLow[rank] < energy + (Reach * sigma); rank++)
        {
            row = rows[rank];
            double photons = Share(matrix.EnergyLow[row], matrix.EnergyHigh[row], energy, sigma) * (data.Response.Area?[row] ?? 1);
            for (int run = matrix.FirstRun[row]; run < matrix.FirstRun[row + 1]; run++)
            {
                for (int v = matrix.RunStart[run], channel = matrix.RunChannel[run]; v < matrix.RunStart[run + 1]; v++, channel++)
                {
                    double counts = photons * matrix.Values[v] * channelScale[channel];
                    if (counts > 0)
                    {
                        if (folded[binOfChannel[channel]] == 0)
                        {
                            touched.Add(binOfChannel[channel]);
                        }

                        folded[binOfChannel[channel]] += counts;
                    }
                }
            }
        }

        List<(int, double)> parts = [.. touched.Select(bin => (bin, folded[bin]))];
        touched.ForEach(bin => folded[bin] = 0);
        return parts;
    }
}
