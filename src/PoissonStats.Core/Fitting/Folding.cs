using PoissonStats.Common;
using PoissonStats.Data;
using PoissonStats.Data.Binning;
using PoissonStats.Data.Responses;
using PoissonStats.Models;
using PoissonStats.Numerics;

namespace PoissonStats.Fitting;

/// <summary>
/// The linear map from a model's bins to a dataset's: through the response, or for a table by summing its groups.
/// </summary>
internal sealed class Folding
{
    private readonly CountData data;
    private readonly int[] groupStart;
    private readonly FoldingAxes axes;
    private readonly CutMatrix? matrix;

    // Each row's counts per photon: exposure × area, or for a table its area scale. It is 0 beyond the grid's bins.
    private readonly double[] rowScale;

    public Folding(CountData data)
    {
        this.data = data;
        groupStart = data.GroupStarts();
        if (data.Response is { } response)
        {
            ResponseCut cut = CutOf(data, response, groupStart);
            double exposure = RequireExposure(data);
            matrix = CutMatrix.Of(response.Matrix, cut);
            axes = FoldingAxes.OfResponse(response.Matrix, matrix, cut.Channels);
            Grid = axes.Grid;
            rowScale = Padded(Array.ConvertAll(matrix.Energies, e => exposure * (response.Area?[e] ?? 1)));
        }
        else
        {
            axes = FoldingAxes.OfTable(data);
            Grid = axes.Grid;
            rowScale = Padded(data.Channels?.AreaScale ?? Array.ConvertAll(axes.Channels, _ => 1.0));
        }
    }

    private Folding(Folding fine, CutMatrix merged, ModelGrid grid)
    {
        data = fine.data;
        groupStart = fine.groupStart;
        axes = fine.axes;
        matrix = merged;
        Grid = grid;
        rowScale = Padded([.. Enumerable.Repeat(RequireExposure(data), grid.Bins)]);
    }

    /// <summary>The bins on which the model is evaluated.</summary>
    public ModelGrid Grid { get; }

    public AxisRange Axis => axes.Range;

    /// <summary>The channels' centres on the model's axis, ascending.</summary>
    public double[] Centers => axes.Centers;

    /// <summary>
    /// Whether the response's first energy bin starts at 0 and was shortened, since power laws diverge there.
    /// </summary>
    public bool StartsAtZero => axes.StartsAtZero;

    /// <inheritdoc cref="FoldingAxes.LogCoverage"/>
    public double LogCoverage => axes.LogCoverage;

    /// <summary>The centre of a bin's middle channel on the model's axis.</summary>
    public double CenterOf(int bin) => axes.Channels[(groupStart[bin] + groupStart[bin + 1]) / 2].Center;

    /// <summary>The FWHM of a line at an energy, over that energy; infinite without a response there.</summary>
    public double ResolutionAt(double energy)
    {
        int channel = Array.FindIndex(axes.Channels, bin => bin.Low <= energy && energy < bin.High);
        return channel >= 0 && data.Response is { } response
            ? OptimalBinning.ResolutionAt(response.Matrix, energy) * axes.Channels[channel].Width / energy
            : double.PositiveInfinity;
    }

    /// <summary>The same map onto the channels under the bins.</summary>
    public Folding OnChannels() => data.IsGrouped() ? new(data.OnChannels()) : this;

    /// <summary>A rougher map from the coarse grid, which is exact for a model that is flat in its bins.</summary>
    public Folding Merged()
    {
        // A background model may have no response, beside a source that has one.
        if (matrix is null)
        {
            return this;
        }

        CoarseGrid coarse = CoarseGrid.Of(Grid);
        return new(this, coarse.Merge(matrix, data.Response!.Area), coarse.Grid);
    }

    /// <summary>Turns columns of photons, which lie end to end and are overwritten, into counts in each bin.</summary>
    public double[][] Apply(double[] photons, int columns)
    {
        for (int c = 0; c < columns; c++)
        {
            Columnwise.Multiply(photons.AsSpan(c * Grid.Length, Grid.Length), rowScale);
        }

        return Spread(photons, columns);
    }

    /// <summary>The counts in each bin from one photon in every row: 0 where no model can reach.</summary>
    public double[] Reach() => Spread(rowScale, 1)[0];

    private static ResponseCut CutOf(CountData data, InstrumentResponse response, int[] groupStart)
    {
        if (data.Channels?.DetectorIndex is not { } detector)
        {
            throw new CountDataException(
                "UnknownChannels",
                $"{data.Place()}: the bins are no longer tied to the response's channels. Import the spectrum again."
            );
        }

        int[] energies = new int[response.Matrix.EnergyLow.Length];
        int count = 0;
        for (int e = 0; e < energies.Length; e++)
        {
            energies[count] = e;
            count += response.Area?[e] == 0 ? 0 : 1;
        }

        return new(energies[..count], detector, groupStart, data.Channels.AreaScale);
    }

    private static double RequireExposure(CountData data)
    {
        if (data.Exposure is not (> 0 and double seconds))
        {
            throw new CountDataException(
                "MissingExposure",
                $"{data.Place()}: a fit through a response needs the exposure.",
                Remedy.ImportWithExposure
            );
        }

        return seconds;
    }

    private double[] Padded(double[] scales)
    {
        double[] padded = new double[Grid.Length];
        scales.CopyTo(padded, 0);
        return padded;
    }

    private double[][] Spread(double[] photons, int columns)
    {
        if (matrix is not null)
        {
            return matrix.Multiply(photons, Grid.Length, columns);
        }

        double[][] sums = new double[columns][];
        for (int c = 0; c < columns; c++)
        {
            ReadOnlySpan<double> column = photons.AsSpan(c * Grid.Length, Grid.Bins);
            sums[c] = groupStart.Length > Grid.Bins ? column.ToArray() : Grouping.Sum(column, groupStart);
        }

        return sums;
    }
}
