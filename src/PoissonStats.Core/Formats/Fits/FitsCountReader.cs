using PoissonStats.Common;
using PoissonStats.Formats.Ogip;
using PoissonStats.Formats.Tables;

namespace PoissonStats.Formats.Fits;

/// <summary>
/// Reads the counts in a FITS file: OGIP spectra, or else the first binary table with a column of counts.
/// </summary>
internal static class FitsCountReader
{
    public static List<CountData> Read(Stream seekable, string path, ImportOptions options)
    {
        var file = new FitsFile(seekable, path);
        bool namesColumns =
            (options.CountsColumn ?? options.ModelColumn ?? options.ErrorColumn ?? options.GroupColumn) is not null;
        if (!namesColumns && file.Tables.Any(OgipSpectrum.IsSpectrum))
        {
            using var reader = new OgipReader(file, options);
            return reader.Read();
        }

        List<FitsUnit> tables = [.. file.Tables.Where(unit => ColumnMap.FindCounts(Names(unit.Table), options) >= 0)];
        FitsUnit chosen = tables.FirstOrDefault() ?? FirstOtherTable(file);
        CountTable table = ReadTable(chosen.Table, options);
        table.Warnings.Add(
            tables.Count > 1
                ? $"Of {tables.Count} tables with counts, only the first (extension {chosen.Index}) was read."
                : null
        );
        return CountDataReader.BinTables(
            table.ToDatasets(path, CountDataReader.NameOf(path), "FITS table", options),
            path,
            options
        );
    }

    private static string[] Names(FitsTable table) =>
        [.. table.Columns.Select(column => column.Unit is null ? column.Name : $"{column.Name} ({column.Unit})")];

    /// <summary>Says what a file without counts is, or else returns a table whose columns the error can list.</summary>
    private static FitsUnit FirstOtherTable(FitsFile file)
    {
        string? cause = file switch
        {
            _ when file.Tables.Any(ResponseFile.IsMatrix) => Advice.After(
                "this is a response matrix, not a spectrum.",
                Remedy.UseAsResponse
            ),
            _ when file.Tables.Any(EffectiveArea.IsArea) => Advice.After(
                "this is an ARF, not a spectrum.",
                Remedy.UseAsArf
            ),
            _ when file.Tables.Any(unit => unit.IsNamed("EVENTS")) =>
                "this is an event list. Extract a spectrum from it first.",
            _ when file.Units.Any(unit => unit.IsImage) => Advice.After(
                "this is an image, not a spectrum.",
                Remedy.SearchImage
            ),
            _ when !file.Tables.Any() =>
                "there is no binary table in the file. Give an OGIP spectrum, or a binary table with a Counts column.",
            _ => null,
        };
        return cause is null
            ? file.Tables.First()
            : throw new CountDataException("NotASpectrum", $"{file.Path}: {cause}");
    }

    private static CountTable ReadTable(FitsTable table, ImportOptions options)
    {
        string place = table.Header.Place;
        var map = new ColumnMap(Names(table), options, place);
        double[][] columns = Array.ConvertAll(map.Numbers, role => table.Columns[map[role]].Numbers());
        var labels = new DatasetLabels(map, table.Rows, place);
        for (int row = 0; map.Has(ColumnRole.Group) && row < table.Rows; row++)
        {
            labels.Add(
                new DatasetLabel(
                    table.Columns[map[ColumnRole.Group]].Text(row) is { Length: > 0 } and not "NaN" and var group
                        ? group
                        : throw new CountDataException(
                            "EmptyCell",
                            $"{place}, row {row + 1}: {map.Name(ColumnRole.Group)} is empty. "
                                + $"Name the group on every row."
                        )
                )
            );
        }

        return new CountTable(map, columns, labels, lines: null);
    }
}
