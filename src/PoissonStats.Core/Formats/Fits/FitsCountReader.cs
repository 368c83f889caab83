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

        List<FitsUnit> tables = [.. file.Tables.Where(unit => ColumnNames.FindCounts(Names(unit.Table), options) >= 0)];
        FitsUnit chosen = tables.FirstOrDefault() ?? FirstOtherTable(file);
        CountTable table = ReadTable(chosen.Table, options);
        if (tables.Count > 1)
        {
            table.Warnings.Add(
                $"Of {tables.Count} tables with counts, only the first (extension {chosen.Index}) was read."
            );
        }

        List<CountData> datasets = table.ToDatasets(path, CountDataReader.NameOf(path), "FITS table", options);
        return CountDataReader.BinTables(datasets, path, options);
    }

    private static string[] Names(FitsTable table) =>
        [.. table.Columns.Select(column => column.Unit is null ? column.Name : $"{column.Name} ({column.Unit})")];

    /// <summary>Says what a file without counts is, or else returns a table whose columns the error can list.</summary>
    private static FitsUnit FirstOtherTable(FitsFile file)
    {
        if (WhyNotASpectrum(file) is { } cause)
        {
            throw new CountDataException("NotASpectrum", $"{file.Path}: {cause}");
        }

        return file.Tables.First();
    }

    private static string? WhyNotASpectrum(FitsFile file)
    {
        if (file.Tables.Any(ResponseFile.IsMatrix))
        {
            return Advice.After("this is a response matrix, not a spectrum.", Remedy.UseAsResponse);
        }

        if (file.Tables.Any(EffectiveArea.IsArea))
        {
            return Advice.After("this is an ARF, not a spectrum.", Remedy.UseAsArf);
        }

        if (file.Tables.Any(unit => unit.IsNamed("EVENTS")))
        {
            return "this is an event list. Extract a spectrum from it first.";
        }

        if (file.Units.Any(unit => unit.IsImage))
        {
            return Advice.After("this is an image, not a spectrum.", Remedy.SearchImage);
        }

        if (!file.Tables.Any() && file.Units.Any(unit => unit.Header.Is("XTENSION", "TABLE")))
        {
            return "its tables are ASCII tables, which are not read. Save the data as a binary table or as CSV.";
        }

        return file.Tables.Any()
            ? null
            : "there is no binary table in the file. Give an OGIP spectrum, or a binary table with a Counts column.";
    }

    private static CountTable ReadTable(FitsTable table, ImportOptions options)
    {
        string place = table.Header.Place;
        var map = new ColumnMap(Names(table), options, place);
        CountTable.RequireMemory(map, table.Rows, place);
        double[][] columns = Array.ConvertAll(map.Numbers, role => table.Columns[map[role]].Numbers());
        var labels = new DatasetLabels(map, table.Rows, place);
        if (map.Has(ColumnRole.Group))
        {
            AddGroups(labels, table, map);
        }

        return new CountTable(map, columns, labels, lines: null);
    }

    private static void AddGroups(DatasetLabels labels, FitsTable table, ColumnMap map)
    {
        FitsColumn groups = table.Columns[map[ColumnRole.Group]];
        for (int row = 0; row < table.Rows; row++)
        {
            string group = groups.Text(row);
            if (group is "" or "NaN")
            {
                throw new CountDataException(
                    "EmptyCell",
                    $"{table.Header.Place}, row {row + 1}: {map.Name(ColumnRole.Group)} is empty. "
                        + $"Name the group on every row."
                );
            }

            labels.Add(new DatasetLabel(group));
        }
    }
}
