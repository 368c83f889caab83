using PoissonStats.Data;
using PoissonStats.Data.Responses;

namespace PoissonStats.Detection.Lines;

/// <summary>Folds one Gaussian line after another through a response, touching only the rows that it reaches.</summary>
internal sealed class LineFolder
{
    private readonly InstrumentResponse response;
    private readonly int[] rows;
    private readonly double[] rowLow;
    private readonly int[] binOfChannel;
    private readonly double[] channelScale;

    // The counts in each bin; all 0 between lines.
    private readonly double[] folded;

    private LineFolder(InstrumentResponse response, int[] rows, ChannelSet channels, int bins)
    {
        this.response = response;
        this.rows = rows;
        rowLow = [.. rows.Select(row => response.Matrix.EnergyLow[row])];
        folded = new double[bins];
        channelScale = new double[response.Matrix.ChannelLow.Length];
        binOfChannel = new int[channelScale.Length];
        for (int bin = 0; bin < bins; bin++)
        {
            for (int c = channels.GroupStart[bin]; c < channels.GroupStart[bin + 1]; c++)
            {
                int channel = channels.DetectorIndex![c];
                binOfChannel[channel] = bin;
                channelScale[channel] = channels.AreaScale?[c] ?? 1;
            }
        }
    }

    /// <summary>Null for data without a response.</summary>
    public static LineFolder? Of(CountData data)
    {
        if (data is not { Response: { } response, Channels: { DetectorIndex: not null } channels })
        {
            return null;
        }

        // Rows without elements may have any edges.
        ResponseMatrix matrix = response.Matrix;
        bool HasElements(int row) => matrix.FirstRun[row + 1] > matrix.FirstRun[row];
        int[] rows = [.. Enumerable.Range(0, matrix.EnergyLow.Length).Where(HasElements)];
        return rows.Length == 0 ? null : new LineFolder(response, rows, channels, data.Bins);
    }

    /// <summary>Fills empty lists with the bins that a line reaches, and with its counts in them.</summary>
    /// <returns>The sigma that the line was given, which is at least 0.3 of a row.</returns>
    public double Fold(double energy, double width, List<int> bins, List<double> counts)
    {
        ResponseMatrix matrix = response.Matrix;
        int central = rows[LineProfile.LastAtOrBelow(rowLow, energy)];
        var line = LineProfile.OnBins(energy, width, matrix.EnergyHigh[central] - matrix.EnergyLow[central]);
        int first = LineProfile.LastAtOrBelow(rowLow, line.Start);
        for (int rank = first; rank < rows.Length && rowLow[rank] < line.End; rank++)
        {
            int row = rows[rank];
            double area = response.Area?[row] ?? 1;
            AddRow(row, line.Share(matrix.EnergyLow[row], matrix.EnergyHigh[row]) * area, bins);
        }

        foreach (int bin in bins)
        {
            counts.Add(folded[bin]);
            folded[bin] = 0;
        }

        return line.Sigma;
    }

    private void AddRow(int row, double photons, List<int> bins)
    {
        ResponseMatrix matrix = response.Matrix;
        for (int run = matrix.FirstRun[row]; run < matrix.FirstRun[row + 1]; run++)
        {
            ReadOnlySpan<float> values = matrix.Run(row, run);
            int firstChannel = matrix.RunChannel[run];
            for (int v = 0; v < values.Length; v++)
            {
                int channel = firstChannel + v;
                double detected = photons * values[v] * channelScale[channel];
                if (detected > 0)
                {
                    int bin = binOfChannel[channel];
                    if (folded[bin] == 0)
                    {
                        bins.Add(bin);
                    }

                    folded[bin] += detected;
                }
            }
        }
    }
}
