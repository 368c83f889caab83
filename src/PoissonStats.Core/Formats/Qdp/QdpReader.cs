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
        CountData? ReadBlock(int i)
        {
            string blockName = blocks.Count > 1 ? $"{name}-{i + 1}" : name;
            string format = $"QDP, block {i + 1} of {blocks.Count}";
            CountData? data = ToData(blocks[i], file.Path, blockName, format);
            return data is null ? null : ToCounts(data, options.Exposure);
        }

        List<CountData> datasets = options.ReadEach(Enumerable.Range(0, blocks.Count), ReadBlock);
        if (datasets.Count == 0)
        {
            throw new CountDataException("NoBins", $"{file.Path}: the QDP file has no rows of data.");
        }

        return datasets;
    }

    private static CountData ToCounts(CountData data, double? exposure)
    {
        if (exposure is { } seconds)
        {
            return Rates.ToCounts(data, seconds, perWidth: true);
        }

        bool whole = Array.TrueForAll(data.Counts, IsNearlyWhole);
        return whole ? data with { Counts = Array.ConvertAll(data.Counts, Math.Round) } : data;
    }

    /// <summary>
    /// Counts in each bin have passed through rates and are printed to as few as seven digits, so they may be a little
    /// off whole.
    /// </summary>
    private static bool IsNearlyWhole(double counts) =>
        Math.Abs(counts - Math.Round(counts)) <= Math.Min(1e-6 * counts, 0.05);

    /// <summary>Null for a block without data, such as one that only draws a model.</summary>
    private static CountData? ToData(QdpBlock block, string path, string name, string format)
    {
        int xErrors = block.ErrorColumns[0];
        int yErrors = block.ErrorColumns[1];
        int y = 1 + xErrors;
        int model = y + 1 + yErrors;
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
        List<double>[] columns = block.Columns[..(hasModel ? model + 1 : model)];
        bool IsComplete(int row) => Array.TrueForAll(columns, column => !double.IsNaN(column[row]));
        int[] kept = [.. Enumerable.Range(0, block.Lines.Count).Where(IsComplete)];
        if (kept.Length == 0)
        {
            return null;
        }

        double[] Kept(Converter<int, double> value) => Array.ConvertAll(kept, value);
        double Size(int column, int row) => Math.Abs(columns[column][row]);
        double Error(int row) => yErrors == 1 ? columns[y + 1][row] : (Size(y + 1, row) + Size(y + 2, row)) / 2;

        string roles = $"1 as Center, {y + 1} as Counts, {y + 2} as Error";
        int dropped = block.Lines.Count - kept.Length;
        var data = new CountData(Kept(row => columns[y][row]))
        {
            Name = name,
            Path = path,
            Error = Kept(Error),
            Model = hasModel ? Kept(row => columns[model][row]) : null,
            Low = xErrors == 0 ? null : Kept(row => columns[0][row] - Size(xErrors, row)),
            High = xErrors == 0 ? null : Kept(row => columns[0][row] + Size(1, row)),
            Lines = Array.ConvertAll(kept, row => block.Lines[row]),
            Origin = new DataOrigin(format)
            {
                Columns = hasModel ? $"{roles}, {model + 1} as Model" : roles,
                Dropped = dropped,
                Warning = dropped > 0 ? DroppedWarning(block, path, dropped) : null,
            },
        };
        if (xErrors == 0)
        {
            data = BinEdges.FromCentres(data, Kept(row => columns[0][row]));
        }

        DataChecks.RequireWellFormed(data);
        return data;
    }

    private static string DroppedWarning(QdpBlock block, string path, int dropped) =>
        $"{path}, block at line {block.Lines[0]}: rows with a missing value (NO) were left out ({dropped}).";
}
