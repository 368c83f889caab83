using System.Buffers;
using System.Numerics;
using System.Runtime.InteropServices;
using PoissonStats.Common;
using PoissonStats.Data;
using PoissonStats.Data.Binning;
using PoissonStats.Data.Responses;
using PoissonStats.Models;
using PoissonStats.Models.Expressions;
using PoissonStats.Numerics;

namespace PoissonStats.Fitting;

/// <summary>
/// The linear map from a model's bins to a dataset's: through the response, or for a table by summing its groups.
/// </summary>
internal sealed class Folding
{
    private readonly int[] groupStart;
    private readonly ModelBins[] rowVectors;

    // Each row's counts per photon: exposure × area, or for a table its area scale. It is padded with 0 to whole
    // vectors.
    private readonly double[] rowScale;
    private readonly TiledMatrix? matrix;

    /// <summary>
    /// Maps onto the given groups of the dataset's channels, or of its bins where it has no channels.
    /// </summary>
    public Folding(CountData data, int[] groupStart)
    {
        this.groupStart = groupStart;
        ModelBin[] channels;
        double[] scales;
        if (data.Response is not { } response)
        {
            Rows = channels = TableRows(data);
            scales = data.Channels?.AreaScale ?? Array.ConvertAll(Rows, _ => 1.0);
        }
        else
        {
            int[] detector = data.Channels?.DetectorIndex
                ?? throw new CountDataException(
                    "UnknownChannels",
                    $"{data.Place()}: the bins are no longer tied to the response's channels. "
                        + $"Import the spectrum again."
                );
            double exposure = data.Exposure is > 0 and double seconds
                ? seconds
                : throw new CountDataException(
                    "MissingExposure",
                    $"{data.Place()}: a fit through a response needs the exposure.",
                    Remedy.ImportWithExposure
                );
            ResponseMatrix whole = response.Matrix;
            int[] energies = [.. Enumerable.Range(0, whole.EnergyLow.Length).Where(e => response.Area?[e] != 0)];
            matrix = TiledMatrix.Of(whole, new(energies, detector, groupStart, data.Channels.AreaScale), data.Place());
            channels = Array.ConvertAll(detector, channel => new ModelBin(
                whole.ChannelLow[channel],
                whole.ChannelHigh[channel]
            ));
            Rows = Array.ConvertAll(matrix.Energies, e => new ModelBin(
                whole.EnergyLow[e] > 0 ? whole.EnergyLow[e] : whole.EnergyHigh[e] / 2,
                whole.EnergyHigh[e]
            ));
            scales = Array.ConvertAll(matrix.Energies, e => exposure * (response.Area?[e] ?? 1));
            StartsAtZero = Array.Exists(matrix.Energies, e => whole.EnergyLow[e] <= 0);
        }

        rowVectors = new ModelBins[(Rows.Length + Vector<double>.Count - 1) / Vector<double>.Count];
        for (int v = 0; v < rowVectors.Length; v++)
        {
            rowVectors[v] = new ModelBins(Rows.AsSpan(v * Vector<double>.Count));
        }

        rowScale = new double[rowVectors.Length * Vector<double>.Count];
        scales.CopyTo(rowScale, 0);
        Centers = Array.ConvertAll(channels, channel => channel.Center);
        Array.Sort(Centers);
        Axis = new(
            channels.Min(channel => channel.Low),
            channels.Max(channel => channel.High),
            Rows.Length == 0 ? 1 : Rows.Min(row => row.Width)
        );
    }

    public AxisRange Axis { get; }

    /// <summary>The channels' centres on the model's axis, ascending.</summary>
    public double[] Centers { get; }

    /// <summary>The bins on which the model is evaluated.</summary>
    public ModelBin[] Rows { get; }

    /// <summary>
    /// Whether the response's first energy bin starts at 0 and was shortened, since power laws diverge there.
    /// </summary>
    public bool StartsAtZero { get; }

    /// <summary>The grouping that leaves every channel alone.</summary>
    public static int[] Singly(int channels) => [.. Enumerable.Range(0, channels + 1)];

    /// <summary>Returns the counts in each bin, then their derivative by each of the given parameters.</summary>
    public double[][] Fold(
        ModelExpression model,
        double[] values,
        int[] columns,
        ReadOnlySpan<(int Linked, int Input, double Slope)> chain
    )
    {
        double[] photons = ArrayPool<double>.Shared.Rent((columns.Length + 1) * rowScale.Length);
        Span<Vector<double>> vectors = MemoryMarshal.Cast<double, Vector<double>>(photons.AsSpan()),
            derivatives = new Vector<double>[values.Length];
        ReadOnlySpan<Vector<double>> scale = Spans.Vectors(rowScale);
        for (int v = 0; v < rowVectors.Length; v++)
        {
            // The model sets the derivatives by its own parameters; the new names of links follow them.
            derivatives[model.Specs.Length..].Clear();
            vectors[v] = scale[v] * model.Evaluate(rowVectors[v], values, derivatives);
            foreach ((int linked, int input, double slope) in chain)
            {
                derivatives[input] += slope * derivatives[linked];
            }

            for (int c = 0; c < columns.Length; c++)
            {
                vectors[((c + 1) * rowVectors.Length) + v] = scale[v] * derivatives[columns[c]];
            }
        }

        double[][] folded = Spread(photons, columns.Length + 1);
        ArrayPool<double>.Shared.Return(photons);
        return folded;
    }

    /// <summary>The counts in each bin from one photon in every row: 0 where no model can reach.</summary>
    public double[] Reach() => Spread(rowScale, 1)[0];

    private static ModelBin[] TableRows(CountData data)
    {
        ChannelSet? channels = data.Channels;
        (double[]? low, double[]? high, double[]? template) = channels is null
            ? (data.Low, data.High, data.Model)
            : (channels.Low, channels.High, channels.Model);
        var rows = new ModelBin[channels?.Counts.Length ?? data.Bins];
        for (int i = 0; i < rows.Length; i++)
        {
            rows[i] = new(low?[i] ?? i + 0.5, high?[i] ?? i + 1.5, template?[i] ?? 0);
        }

        return rows;
    }

    // The columns lie end to end, each as long as rowScale.
    private double[][] Spread(double[] photons, int columns)
    {
        if (matrix is not null)
        {
            return matrix.Multiply(photons, rowScale.Length, columns);
        }

        double[][] sums = new double[columns][];
        for (int c = 0; c < columns; c++)
        {
            ReadOnlySpan<double> column = photons.AsSpan(c * rowScale.Length, Rows.Length);
            sums[c] = groupStart.Length > Rows.Length ? column.ToArray() : Grouping.Sum(column, groupStart);
        }

        return sums;
    }
}
