using System.Buffers;
using System.Runtime.CompilerServices;
using PoissonStats.Numerics;

namespace PoissonStats.Data.Responses;

/// <summary>
/// Folds through a response as it was read, and groups the channels afterwards. It serves matrices too large to copy.
/// </summary>
internal sealed class InPlaceMatrix(ResponseMatrix response, ResponseCut cut) : CutMatrix
{
    // The channels that one thread sums. Each channel adds its energies in order, however many threads there are.
    private const int Block = 8192;

    private readonly int firstChannel = cut.Channels.Min();
    private readonly int endChannel = cut.Channels.Max() + 1;

    public override int[] Energies => cut.Energies;

    private int Channels => endChannel - firstChannel;

    public static InPlaceMatrix Over(ResponseMatrix response, ResponseCut cut)
    {
        bool[] isKept = new bool[response.ChannelLow.Length];
        Array.ForEach(cut.Channels, channel => isKept[channel] = true);
        return new(response, cut with { Energies = Array.FindAll(cut.Energies, e => Reaches(response, e, isKept)) });
    }

    public override CutMatrix Merged(int[] starts, double[] weights)
    {
        int rows = starts.Length - 1;
        int[] runChannel = new int[rows];
        int[] runStart = new int[rows + 1];
        float[][] values = new float[rows][];
        double[] sums = new double[Channels];
        for (int merged = 0; merged < rows; merged++)
        {
            for (int row = starts[merged]; row < starts[merged + 1]; row++)
            {
                AddRow(row, [weights[row]], sums, 0, Channels);
            }

            int first = Math.Max(0, sums.AsSpan().IndexOfAnyExcept(0));
            int end = sums.AsSpan().LastIndexOfAnyExcept(0) + 1;
            values[merged] = Array.ConvertAll(sums[first..end], sum => (float)sum);
            runChannel[merged] = firstChannel + first;
            runStart[merged + 1] = runStart[merged] + end - first;
            Array.Clear(sums);
        }

        var matrix = new ResponseMatrix
        {
            EnergyLow = Array.ConvertAll(starts[..^1], row => response.EnergyLow[Energies[row]]),
            EnergyHigh = Array.ConvertAll(starts[1..], row => response.EnergyHigh[Energies[row - 1]]),
            ChannelLow = response.ChannelLow,
            ChannelHigh = response.ChannelHigh,
            FirstRun = [.. Enumerable.Range(0, rows + 1)],
            RunChannel = runChannel,
            RunStart = runStart,
            Values = values,
        };
        return new InPlaceMatrix(matrix, cut with { Energies = [.. Enumerable.Range(0, rows)] });
    }

    public override double[][] Multiply(double[] photons, int stride, int columns)
    {
        double[] sums = ArrayPool<double>.Shared.Rent(columns * Channels);
        Array.Clear(sums);
        void FoldBlock(int block)
        {
            int end = Math.Min((block + 1) * Block, Channels);
            double[] weights = new double[columns];
            for (int row = 0; row < Energies.Length; row++)
            {
                for (int c = 0; c < columns; c++)
                {
                    weights[c] = photons[(c * stride) + row];
                }

                AddRow(row, weights, sums, block * Block, end);
            }
        }

        Chunks.For((Channels + Block - 1) / Block, threads: 0, FoldBlock);
        double[][] result = [.. Enumerable.Range(0, columns).Select(c => InBins(sums.AsSpan(c * Channels, Channels)))];
        ArrayPool<double>.Shared.Return(sums);
        return result;
    }

    private static bool Reaches(ResponseMatrix response, int energy, bool[] isKept)
    {
        for (int run = response.FirstRun[energy]; run < response.FirstRun[energy + 1]; run++)
        {
            ReadOnlySpan<float> values = response.Run(energy, run);
            ReadOnlySpan<bool> kept = isKept.AsSpan(response.RunChannel[run], values.Length);
            for (int i = kept.IndexOf(true); i >= 0 && i < values.Length; i++)
            {
                if (kept[i] && values[i] != 0)
                {
                    return true;
                }
            }
        }

        return false;
    }

    // Adds a row to a column of sums for each weight, between two of the channels that the sums cover.
    [MethodImpl(Jit.Kernel)]
    private void AddRow(int row, ReadOnlySpan<double> weights, double[] sums, int start, int end)
    {
        int energy = cut.Energies[row];
        for (int run = response.FirstRun[energy]; run < response.FirstRun[energy + 1]; run++)
        {
            int offset = response.RunChannel[run] - firstChannel;
            int from = Math.Max(offset, start);
            int to = Math.Min(offset + response.RunStart[run + 1] - response.RunStart[run], end);
            if (from >= to)
            {
                continue;
            }

            ReadOnlySpan<float> values = response.Run(energy, run)[(from - offset)..];
            for (int c = 0; c < weights.Length; c++)
            {
                Spans.AddScaled(sums.AsSpan((c * Channels) + from, to - from), weights[c], values);
            }
        }
    }

    private double[] InBins(ReadOnlySpan<double> byChannel)
    {
        double[] bins = new double[cut.Bins];
        for (int bin = 0; bin < bins.Length; bin++)
        {
            for (int i = cut.GroupStart[bin]; i < cut.GroupStart[bin + 1]; i++)
            {
                bins[bin] += (cut.AreaScale?[i] ?? 1) * byChannel[cut.Channels[i] - firstChannel];
            }
        }

        return bins;
    }
}
