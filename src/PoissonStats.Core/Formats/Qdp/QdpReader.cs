using PoissonStats.Data;
using PoissonStats.Formats.Tables;

namespace PoissonStats.Formats.Qdp;

/// <summary>
/// Reads the plots that XSPEC and SPEX write: vector 1 is x, vector 2 the data, vector 3 the total model.
/// </summary>
internal static class QdpReader
{
    public static List<CountData> Read(TextFile file, string name, ImportOptions options)
    {
        if ((options.CountsColumn ?? options.ModelColumn ?? options.ErrorColumn ?? options.GroupColumn) is { } column)
        {
            throw new CountDataException(
                "MissingColumn",
                $"{file.Path}: there is no column '{column}', because QDP columns have no names. Leave out the option."
            );
        }

        using LineReader lines = file.Open();
        List<QdpBlock> blocks = new QdpParser(lines).Parse();
        List<CountData> datasets =
        [
            .. blocks
                .Select(
                    (block, i) =>
                        ToData(
                            block,
                            file.Path,
                            blocks.Count > 1 ? $"{name}-{i + 1}" : name,
                            $"QDP, block {i + 1} of {blocks.Count}"
                        )
                )
                .OfType<CountData>()
                .Select(data =>
                    options.Exposure is { } exposure
                        ? Rates.ToCounts(data, exposure, perWidth: true)
                        : RoundCounts(data)
                ),
        ];
        return datasets.Count > 0
            ? datasets
            : throw new CountDataException("NoBins", $"{file.Path}: the QDP file has no rows of data.");
    }

    /// <summary>
    /// Counts in each bin have passed through rates and are printed to as few as seven digits, so they may be a little
    /// off whole.
    /// </summary>
    private static CountData RoundCounts(CountData data) =>
        Array.TrueForAll(data.Counts, value => Math.Abs(value - Math.Round(value)) <= Math.Min(1e-6 * value, 0.05))
            ? data with
            {
                Counts = Array.ConvertAll(data.Counts, Math.Round),
            }
            : data;

    /// <summary>Null for a block without data, such as one that only draws a model.</summary>
    private static CountData? ToData(QdpBlock block, string path, string name, string format)
    {
        int xErrors = block.ErrorColumns[0],
            yErrors = block.ErrorColumns[1],
            y = 1 + xErrors,
            model = y + 1 + yErrors;
        if (yErrors == 0)
        {
            throw new CountDataException(
                "ModelOnly",
                $"{path}: vector 2 has no errors, so the file holds models and no data. "
                    + $"Write it from a plot of the data."
            );
        }

        if (block.Width < model)
        {
            throw new CountDataException(
                "RaggedRow",
                $"{path}, line {block.Lines[0]}: the READ commands call for {model} numbers in a row, "
                    + $"but it has {block.Width}. Correct the one or the other."
            );
        }

        // A third vector with errors is more data, not a model.
        bool hasModel =
            block.Width > model && block.ErrorColumns[2] == 0 && !block.Columns[model].TrueForAll(double.IsNaN);
        List<double>[] c = block.Columns[..(hasModel ? model + 1 : model)];
        int[] kept =
        [
            .. Enumerable
                .Range(0, block.Lines.Count)
                .Where(i => Array.TrueForAll(c, column => !double.IsNaN(column[i]))),
        ];
        if (kept.Length == 0)
        {
            return null;
        }

        double[] Column(Func<int, double> value) => Array.ConvertAll(kept, i => value(i));
        int dropped = block.Lines.Count - kept.Length;
        var data = new CountData(Column(i => c[y][i]))
        {
            Name = name,
            Path = path,
            Error = Column(i => yErrors == 1 ? c[y + 1][i] : (Math.Abs(c[y + 1][i]) + Math.Abs(c[y + 2][i])) / 2),
            Model = hasModel ? Column(i => c[model][i]) : null,
            Low = xErrors == 0 ? null : Column(i => c[0][i] - Math.Abs(c[xErrors][i])),
            High = xErrors == 0 ? null : Column(i => c[0][i] + Math.Abs(c[1][i])),
            Lines = Array.ConvertAll(kept, i => block.Lines[i]),
            Origin = new DataOrigin(format)
            {
                Columns =
                    $"1 as Center, {y + 1} as Counts, {y + 2} as Error{(hasModel ? $", {model + 1} as Model" : "")}",
                Dropped = dropped,
                Warning =
                    dropped > 0
                        ? $"{path}, block at line {block.Lines[0]}: rows with a missing value (NO) were left out "
                            + $"({dropped})."
                        : null,
            },
        };
        data = xErrors == 0 ? BinEdges.FromCentres(data, Column(i => c[0][i])) : data;
        DataChecks.RequireWellFormed(data);
        return data;
    }
}
