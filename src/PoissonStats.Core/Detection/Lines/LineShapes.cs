using System.Runtime.InteropServices;
using MathNet.Numerics;
using PoissonStats.Data;
using PoissonStats.Data.Responses;

namespace PoissonStats.Detection.Lines;

/// <summary>
/// A line's share of counts in each bin that it reaches, summing to 1, and its sigma as the data show it.
/// </summary>
internal readonly record struct LineShape(
    double Center,
    ArraySegment<int> Bins,
    ArraySegment<double> Shares,
    double ObservedSigma,
    int PeakBin
);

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
    private readonly double[] low,
        high,
        sortedLow,
        rowLow = [],
        folded = [],
        channelScale = [];
    private readonly int[] numbers,
        order,
        rows = [],
        binOfChannel = [];
    private readonly Arena<int> binStore = new();
    private readonly Arena<double> shareStore = new();

    // The bins and counts of the shape in the making.
    private readonly List<int> bins = [];
    private readonly List<double> counts = [];

    public LineShapes(CountData data, double width)
    {
        (this.data, this.width) = (data, width);
        low = data.Low ?? [.. Enumerable.Range(0, data.Bins).Select(data.LowEdge)];
        high = data.High ?? [.. Enumerable.Range(0, data.Bins).Select(data.HighEdge)];
        int flat = Enumerable.Range(0, data.Bins).FirstOrDefault(i => !(high[i] > low[i]), -1);
        if (flat >= 0)
        {
            throw new CountDataException(
                "EmptyBin",
                $"{data.Place(flat)}: the bin has no width, so no line can be placed in it. Give Low and High."
            );
        }

        numbers = [.. Enumerable.Range(0, data.Bins)];
        order = [.. numbers.OrderBy(i => low[i])];
        sortedLow = [.. order.Select(i => low[i])];
        if (data is { Response: { } response, Channels: { DetectorIndex: { } detector } channels })
        {
            // Rows without elements may have any edges.
            rows =
            [
                .. Enumerable
                    .Range(0, response.Matrix.EnergyLow.Length)
                    .Where(row => response.Matrix.FirstRun[row + 1] > response.Matrix.FirstRun[row]),
            ];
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

    private bool IsWavelength =>
        data.Unit is { } unit
        && (unit.StartsWith("ang", StringComparison.OrdinalIgnoreCase) || unit is "A" or "AA" or "\u00C5" or "\u212B");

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

        bins.Clear();
        counts.Clear();
        if (rows.Length > 0)
        {
            Fold(center);
        }
        else
        {
            Integrate(center, BinWidth(order[rank]));
        }

        return Store(center, CollectionsMarshal.AsSpan(bins), CollectionsMarshal.AsSpan(counts));
    }

    private static int LastAtOrBelow(double[] edges, double position)
    {
        int found = Array.BinarySearch(edges, position);
        return Math.Max(0, found >= 0 ? found : ~found - 1);
    }

    private static double Share(double from, double to, double center, double sigma) =>
        (
            SpecialFunctions.Erf((to - center) / sigma / Constants.Sqrt2)
            - SpecialFunctions.Erf((from - center) / sigma / Constants.Sqrt2)
        ) / 2;

    private int Rank(double position) => LastAtOrBelow(sortedLow, position);

    private LineShape? Store(double center, Span<int> reached, Span<double> shares)
    {
        double largest = 0,
            total = 0;
        foreach (double share in shares)
        {
            largest = Math.Max(largest, share);
        }

        reached.Sort(shares);
        int kept = 0,
            peak = 0;
        for (int j = 0; j < reached.Length; j++)
        {
            if (shares[j] > Negligible * largest && (data.Model![reached[j]] != 0 || data.BackgroundCounts is not null))
            {
                (reached[kept], shares[kept]) = (reached[j], shares[j]);
                peak = shares[kept] / BinWidth(reached[kept]) > shares[peak] / BinWidth(reached[peak]) ? kept : peak;
                total += shares[kept++];
            }
        }

        if (kept == 0)
        {
            return null;
        }

        // A Gaussian's peak density is 1/(σ√2π). At the data's edge half the line is missing, which only shortens the
        // steps.
        double sigma = total * BinWidth(reached[peak]) / shares[peak] / Constants.Sqrt2Pi;
        foreach (ref double share in shares[..kept])
        {
            share /= total;
        }

        bool unbroken = reached[kept - 1] - reached[0] == kept - 1;
        return new(
            center,
            unbroken ? new(numbers, reached[0], kept) : binStore.Copy(reached[..kept]),
            shareStore.Copy(shares[..kept]),
            sigma,
            reached[peak]
        );
    }

    private void Integrate(double center, double binWidth)
    {
        double sigma = Math.Max(width, LeastSigmaInBins * binWidth);
        Widened |= sigma > width;
        for (
            int rank = Rank(center - (Reach * sigma));
            rank < order.Length && sortedLow[rank] < center + (Reach * sigma);
            rank++
        )
        {
            bins.Add(order[rank]);
            counts.Add(Share(low[order[rank]], high[order[rank]], center, sigma));
        }
    }

    private void Fold(double center)
    {
        ResponseMatrix matrix = data.Response!.Matrix;
        double energy = IsWavelength ? KeVAngstrom / center : center;
        int row = rows[LastAtOrBelow(rowLow, energy)];
        double sigma = Math.Max(
            width * energy / center,
            LeastSigmaInBins * (matrix.EnergyHigh[row] - matrix.EnergyLow[row])
        );
        for (
            int rank = LastAtOrBelow(rowLow, energy - (Reach * sigma));
            rank < rows.Length && rowLow[rank] < energy + (Reach * sigma);
            rank++
        )
        {
            row = rows[rank];
            double photons =
                Share(matrix.EnergyLow[row], matrix.EnergyHigh[row], energy, sigma) * (data.Response.Area?[row] ?? 1);
            for (int run = matrix.FirstRun[row]; run < matrix.FirstRun[row + 1]; run++)
            {
                ReadOnlySpan<float> values = matrix.Run(row, run);
                for (int v = 0, channel = matrix.RunChannel[run]; v < values.Length; v++, channel++)
                {
                    double detected = photons * values[v] * channelScale[channel];
                    if (detected > 0)
                    {
                        if (folded[binOfChannel[channel]] == 0)
                        {
                            bins.Add(binOfChannel[channel]);
                        }

                        folded[binOfChannel[channel]] += detected;
                    }
                }
            }
        }

        foreach (int bin in bins)
        {
            counts.Add(folded[bin]);
            folded[bin] = 0;
        }
    }
}
