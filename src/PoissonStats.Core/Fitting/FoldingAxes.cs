using System.Runtime.CompilerServices;
using PoissonStats.Data;
using PoissonStats.Data.Responses;
using PoissonStats.Models;

namespace PoissonStats.Fitting;

/// <summary>The bins at both ends of a <see cref="Folding"/>: the model's, and the channels on its axis.</summary>
internal sealed class FoldingAxes
{
    // Spectra that share a cut matrix share its grid, and so whatever the components have cached on it.
    private static readonly ConditionalWeakTable<CutMatrix, FoldingAxes> Known = [];

    private FoldingAxes(ModelGrid grid, ModelBin[] channels)
    {
        Grid = grid;
        Channels = channels;
        Centers = Array.ConvertAll(channels, channel => channel.Center);
        Array.Sort(Centers);
        double finest = grid.Bins == 0 ? 1 : grid.Width.Min();
        Range = new(channels.Min(channel => channel.Low), channels.Max(channel => channel.High), finest);
    }

    public ModelGrid Grid { get; }

    public ModelBin[] Channels { get; }

    public double[] Centers { get; }

    public AxisRange Range { get; }

    /// <summary>How much of ln E a response's channels cover; 0 for a table.</summary>
    public double LogCoverage { get; private init; }

    public bool StartsAtZero { get; private init; }

    public static FoldingAxes OfResponse(ResponseMatrix whole, CutMatrix matrix, int[] channels)
    {
        double Low(int e) => whole.EnergyLow[e] > 0 ? whole.EnergyLow[e] : whole.EnergyHigh[e] / 2;
        double LogWidth(int c) => whole.ChannelLow[c] > 0 ? Math.Log(whole.ChannelHigh[c] / whole.ChannelLow[c]) : 0;
        FoldingAxes Make(CutMatrix cut) =>
            new(
                new(Array.ConvertAll(cut.Energies, Low), Array.ConvertAll(cut.Energies, e => whole.EnergyHigh[e])),
                Array.ConvertAll(channels, c => new ModelBin(whole.ChannelLow[c], whole.ChannelHigh[c]))
            )
            {
                LogCoverage = channels.Sum(LogWidth),
                StartsAtZero = Array.Exists(cut.Energies, e => whole.EnergyLow[e] <= 0),
            };

        return Known.GetValue(matrix, Make);
    }

    public static FoldingAxes OfTable(CountData data)
    {
        CountData table = data.OnChannels();
        IEnumerable<int> rows = Enumerable.Range(0, table.Bins);
        var grid = new ModelGrid(
            table.Low ?? [.. rows.Select(table.LowEdge)],
            table.High ?? [.. rows.Select(table.HighEdge)],
            data.Channels is null ? data.Model : data.Channels.Model
        );
        return new(grid, [.. rows.Select(row => grid[row])]);
    }
}
