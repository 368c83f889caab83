using System.Runtime.CompilerServices;
using PoissonStats.Numerics;
using static PoissonStats.Data.Responses.TiledMatrix;

namespace PoissonStats.Data.Responses;

/// <summary>
/// Makes a <see cref="TiledMatrix"/> in two passes over a response: one counts each tile's strips, the other fills
/// them.
/// </summary>
internal sealed class TileCutter
{
    private readonly ResponseMatrix response;
    private readonly ResponseCut cut;

    // For each of the response's channels: its bin or −1, its factor, and where its stretch of channels with one tile
    // ends.
    private readonly int[] binOf;
    private readonly int[] stretchEnd;
    private readonly double[] scaleOf;

    // Whether the rest of a channel's stretch has a bin for each channel, in order and without factors.
    private readonly bool[] isPlain;

    public TileCutter(ResponseMatrix response, ResponseCut cut)
    {
        this.response = response;
        this.cut = cut;
        int channels = response.ChannelLow.Length;
        binOf = new int[channels];
        stretchEnd = new int[channels];
        scaleOf = new double[channels];
        isPlain = new bool[channels];
        Array.Fill(binOf, -1);
        for (int bin = 0; bin < cut.Bins; bin++)
        {
            for (int i = cut.GroupStart[bin]; i < cut.GroupStart[bin + 1]; i++)
            {
                binOf[cut.Channels[i]] = bin;
                scaleOf[cut.Channels[i]] = cut.AreaScale?[i] ?? 1;
            }
        }

        for (int channel = channels - 1; channel >= 0; channel--)
        {
            int next = channel + 1;
            bool goesOn = next < channels && TileOf(next) == TileOf(channel);
            stretchEnd[channel] = goesOn ? stretchEnd[next] : next;
            isPlain[channel] =
                scaleOf[channel] == 1 && (!goesOn || (isPlain[next] && binOf[next] == binOf[channel] + 1));
        }
    }

    private int Tiles => (cut.Bins + Tile - 1) / Tile;

    /// <summary>Returns null, before it has spent the memory, if the tiles would have more elements.</summary>
    public TiledMatrix? Build(int mostElements)
    {
        int[] sizes = new int[Tiles];
        if (Pass(sizes, null, mostElements / Tile) is not { } energies)
        {
            return null;
        }

        var tiles = Array.ConvertAll(sizes, size => (Rows: new int[size], Weights: new float[size * Tile]));
        Pass(new int[Tiles], tiles, int.MaxValue);
        return new(cut.Bins, energies, tiles);
    }

    private int TileOf(int channel) => binOf[channel] < 0 ? -1 : binOf[channel] / Tile;

    // Counts the strips of the stretches that are kept and not all 0, fills any tiles given, and returns the energies
    // that have strips.
    [MethodImpl(Jit.Kernel)]
    private int[]? Pass(int[] strips, (int[] Rows, float[] Weights)[]? tiles, int mostStrips)
    {
        List<int> energies = [];
        int[] lastRow = new int[Tiles];
        Array.Fill(lastRow, -1);
        int allStrips = 0;
        foreach (int e in cut.Energies)
        {
            int row = energies.Count;
            int earlierStrips = allStrips;
            for (int run = response.FirstRun[e]; run < response.FirstRun[e + 1]; run++)
            {
                ReadOnlySpan<float> rest = response.Run(e, run);
                int channel = response.RunChannel[run];
                while (!rest.IsEmpty)
                {
                    ReadOnlySpan<float> stretch = rest[..Math.Min(rest.Length, stretchEnd[channel] - channel)];
                    int tile = TileOf(channel);
                    if (tile >= 0 && (stretch[0] != 0 || stretch.ContainsAnyExcept(0f)))
                    {
                        int added = lastRow[tile] == row ? 0 : 1;
                        lastRow[tile] = row;
                        strips[tile] += added;
                        allStrips += added;
                        if (tiles is not null)
                        {
                            int strip = strips[tile] - 1;
                            tiles[tile].Rows[strip] = row;
                            Add(channel, stretch, tiles[tile].Weights.AsSpan(strip * Tile, Tile));
                        }
                    }

                    channel += stretch.Length;
                    rest = rest[stretch.Length..];
                }
            }

            if (allStrips > mostStrips)
            {
                return null;
            }

            if (allStrips > earlierStrips)
            {
                energies.Add(e);
            }
        }

        return [.. energies];
    }

    // A group is summed in double precision, and rounded once.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(int channel, ReadOnlySpan<float> values, Span<float> strip)
    {
        if (values.Length == Tile && isPlain[channel])
        {
            AddToStrip(strip, 1, values);
            return;
        }

        ReadOnlySpan<int> bins = binOf.AsSpan(channel, values.Length);
        ReadOnlySpan<double> scales = scaleOf.AsSpan(channel, values.Length);
        double sum = 0;
        for (int i = 0; i < values.Length; i++)
        {
            sum += scales[i] * values[i];
            if (i + 1 == bins.Length || bins[i + 1] != bins[i])
            {
                strip[bins[i] & (Tile - 1)] += (float)sum;
                sum = 0;
            }
        }
    }
}
