using System.Runtime.CompilerServices;
using PoissonStats.Common;
using PoissonStats.Data;
using PoissonStats.Numerics;

namespace PoissonStats.Formats.Tables;

/// <summary>The columns of a table in any format, and the datasets that they make.</summary>
/// <param name="map">The roles of the columns.</param>
/// <param name="columns">
/// The values for each of <see cref="ColumnMap.Numbers"/>, of which the counts come first.
/// </param>
/// <param name="labels">The dataset of each row.</param>
/// <param name="lines">The line of each row, in a format that has lines.</param>
internal sealed class CountTable(ColumnMap map, double[][] columns, DatasetLabels labels, int[]? lines)
{
    public const int MaxRows = 20_000_000;

    private const int LeastRowsForThreads = 50_000;

    public List<string?> Warnings { get; } = [map.Warning];

    public static CountDataException TooManyRows(string place) =>
        new("TooManyRows", $"{place}: there are more than {MaxRows} rows. Rebin the data, or split the file.");

    /// <summary>Throws unless the columns fit in memory: twice, if they are to be split into groups.</summary>
    public static void RequireMemory(ColumnMap map, int rows, string place)
    {
        long bytes = rows * ((8L * map.Numbers.Length) + 4);
        MemoryBudget.Require(map.Labels.Length > 0 ? 2 * bytes : bytes, place);
    }

    public List<CountData> ToDatasets(string path, string name, string format, ImportOptions options)
    {
        List<DatasetLabel> datasets = labels.Datasets.Count > 0 ? labels.Datasets : [new DatasetLabel()];
        int[] sizes = Sizes(datasets.Count);
        double[][]?[] partsByRole = SplitColumns(sizes);
        int[][]? lineParts = lines is null ? null : Split(lines, sizes);
        DataOrigin origin = Origin(path, format);
        string? unit = map.Unit(ColumnRole.Low) ?? map.Unit(ColumnRole.High) ?? map.Unit(ColumnRole.Center);
        return options.ReadEach(Enumerable.Range(0, datasets.Count), i => ToDataset(datasets[i], i));

        CountData ToDataset(DatasetLabel label, int i)
        {
            double[]? Column(ColumnRole role) => partsByRole[(int)role]?[i];
            var data = new CountData(Column(ColumnRole.Counts)!)
            {
                Name = label.Name ?? label.Group ?? name,
                Group = label.Group,
                Path = path,
                Model = Column(ColumnRole.Model),
                Error = Column(ColumnRole.Error),
                Low = Column(ColumnRole.Low),
                High = Column(ColumnRole.High),
                BackgroundCounts = Column(ColumnRole.BackgroundCounts),
                BackgroundError = Column(ColumnRole.BackgroundError),
                BackgroundScale = Column(ColumnRole.BackgroundScale),
                Unit = label.Unit ?? unit,
                Exposure = label.Exposure,
                Lines = lineParts?[i],
                Origin = origin,
            };
            if (Column(ColumnRole.Center) is { } centres)
            {
                data = BinEdges.FromCentres(data, centres);
            }

            DataChecks.RequireWellFormed(data);
            RequireBackground(data);
            return options.Exposure is { } exposure ? RestoreCounts(data, exposure) : data;
        }
    }

    private static void RequireBackground(CountData data)
    {
        if (data is not { BackgroundCounts: { } counts, BackgroundScale: { } scale })
        {
            return;
        }

        for (int i = 0; i < data.Bins; i++)
        {
            // An estimate with an error may fall below 0.
            bool isPossible = counts[i] >= 0 || data.BackgroundError is not null;
            if (!(isPossible && scale[i] >= 0 && double.IsFinite(counts[i] + scale[i])))
            {
                throw new CountDataException(
                    "BadBackground",
                    $"{data.Place(i)}: BackgroundCounts ({counts[i]}) and BackgroundScale ({scale[i]}) must be finite "
                        + $"and not negative.",
                    Remedy.CorrectOrDropBackground
                );
            }
        }
    }

    private CountData RestoreCounts(CountData data, double exposure)
    {
        bool perWidth = Rates.IsPerWidth(map.Unit(ColumnRole.Counts));
        if (map.Unit(ColumnRole.Model) is { } unit && Rates.IsPerWidth(unit) != perWidth)
        {
            throw new CountDataException(
                "UnequalUnits",
                $"{data.Place()}: only one of {map.Name(ColumnRole.Counts)} and {map.Name(ColumnRole.Model)} is per "
                    + $"unit of bin width. Give both in one unit."
            );
        }

        return Rates.ToCounts(data, exposure, perWidth);
    }

    private DataOrigin Origin(string path, string format)
    {
        var origin = new DataOrigin(format) { Columns = map.Describe(), Ignored = map.Ignored };
        foreach (string? warning in Warnings)
        {
            origin = origin.WithWarning(path, warning);
        }

        return origin;
    }

    /// <summary>The number of rows of each dataset.</summary>
    private int[] Sizes(int datasets)
    {
        int rows = columns[0].Length;
        if (datasets == 1)
        {
            return [rows];
        }

        int[] sizes = new int[datasets];
        for (int row = 0; row < rows; row++)
        {
            sizes[labels.DatasetOfRow[row]]++;
        }

        return sizes;
    }

    /// <summary>The values by role and then by dataset; null for a role that no column has.</summary>
    private double[][]?[] SplitColumns(int[] sizes)
    {
        ColumnRole[] roles = map.Numbers;
        double[][]?[] parts = new double[(int)ColumnRole.Group][][];
        int threads = sizes.Length > 1 && columns[0].Length >= LeastRowsForThreads ? 0 : 1;
        Chunks.For(roles.Length, threads, c => parts[(int)roles[c]] = Split(columns[c], sizes));
        return parts;
    }

    [MethodImpl(Jit.Kernel)]
    private T[][] Split<T>(T[] values, int[] sizes)
    {
        if (sizes.Length == 1)
        {
            return [values];
        }

        T[][] parts = [.. sizes.Select(size => GC.AllocateUninitializedArray<T>(size))];
        int[] filled = new int[sizes.Length];
        int[] datasetOfRow = labels.DatasetOfRow;
        for (int row = 0; row < values.Length; row++)
        {
            int dataset = datasetOfRow[row];
            parts[dataset][filled[dataset]] = values[row];
            filled[dataset]++;
        }

        return parts;
    }
}
