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
    private const long MaxElements = 2L * ResponseMatrix.MaxElements;

    private readonly ResponseMatrix response;
    private readonly ResponseCut cut;

    // For each of the response's channels: its bin or −1, its factor, and where its stretch of channels with one tile
    // ends.
    private readonly int[] binOf;
    private readonly int[] stretchEnd;
    private readonly double[] scaleOf;

    public TileCutter(ResponseMatrix response, ResponseCut cut)
    {
        this.response = response;
        this.cut = cut;
        int channels = response.ChannelLow.Length;
        binOf = new int[channels];
        stretchEnd = new int[channels];
        scaleOf = new double[channels];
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
        }
    }

    private delegate void StretchAction(int row, int tile, bool isNewStrip, int channel, ReadOnlySpan<float> values);

    private int Tiles => (cut.Bins + Tile - 1) / Tile;

    public TiledMatrix Build(string place)
    {
        int[] sizes = new int[Tiles];
        void CountStrip(int row, int tile, bool isNewStrip, int channel, ReadOnlySpan<float> values)
        {
            sizes[tile] += isNewStrip ? 1 : 0;
        }

        int[] energies = EachStretch(CountStrip);
        long elements = Tile * sizes.Sum(size => (long)size);
        if (elements > MaxElements)
        {
            throw new CountDataException(
                "BeyondLimit",
                $"{place}: the response is so scattered that a fit would need {elements} elements, "
                    + $"and the limit is {MaxElements}. Group the channels."
            );
        }

        var tiles = Array.ConvertAll(sizes, size => (Rows: new int[size], Weights: new float[size * Tile]));
        int[] filled = new int[Tiles];
        void FillStrip(int row, int tile, bool isNewStrip, int channel, ReadOnlySpan<float> values)
        {
            filled[tile] += isNewStrip ? 1 : 0;
            int strip = filled[tile] - 1;
            tiles[tile].Rows[strip] = row;
            Add(channel, values, tiles[tile].Weights.AsSpan(strip * Tile, Tile));
        }

        EachStretch(FillStrip);
        return new(cut.Bins, energies, tiles);
    }

    private int TileOf(int channel) => binOf[channel] < 0 ? -1 : binOf[channel] / Tile;

    // Visits the stretches that are kept and not all 0, and returns the energies that have any.
    private int[] EachStretch(StretchAction action)
    {
        List<int> energies = [];
        int[] lastRow = new int[Tiles];
        Array.Fill(lastRow, -1);
        foreach (int e in cut.Energies)
        {
            int row = energies.Count;
            for (int run = response.FirstRun[e]; run < response.FirstRun[e + 1]; run++)
            {
                ReadOnlySpan<float> rest = response.Run(e, run);
                int channel = response.RunChannel[run];
                while (!rest.IsEmpty)
                {
                    int length = Math.Min(rest.Length, stretchEnd[channel] - channel);
                    ReadOnlySpan<float> stretch = rest[..length];
                    int tile = TileOf(channel);
                    if (tile >= 0 && (stretch[0] != 0 || stretch.ContainsAnyExcept(0f)))
                    {
                        action(row, tile, lastRow[tile] != row, channel, stretch);
                        lastRow[tile] = row;
                        if (energies.Count == row)
                        {
                            energies.Add(e);
                        }
                    }

                    channel += length;
                    rest = rest[length..];
                }
            }
        }

        return [.. energies];
    }

    // A group is summed in double precision, and rounded once.
    [MethodImpl(Jit.Kernel)]
    private void Add(int channel, ReadOnlySpan<float> values, Span<float> strip)
    {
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
