using PoissonStats.Common;

namespace PoissonStats.Formats.Ogip;

/// <summary>Finds the entry of a background or ARF file that belongs to a spectrum.</summary>
internal static class RowMatch
{
    private static readonly string[] GratingColumns = ["TG_M", "TG_PART", "TG_SRCID"];

    /// <summary>
    /// From 0: the one in { }, the only one, the one of the spectrum's order and arm, or the one at its own row.
    /// </summary>
    /// <param name="file">The file of the entries.</param>
    /// <param name="entries">Their number.</param>
    /// <param name="cell">An entry's number in a column, if it has one.</param>
    /// <param name="spectrum">The spectrum that needs one.</param>
    /// <param name="warnings">Where a doubt is added.</param>
    public static int Of(
        FileReference file,
        int entries,
        Func<int, string, double?> cell,
        OgipSpectrum spectrum,
        List<string> warnings
    )
    {
        bool Differs(int entry, string column) =>
            cell(entry, column) is { } value && (spectrum.Setting(column) ?? value) != value;
        bool Suits(int entry) => !Array.Exists(GratingColumns, column => Differs(entry, column));
        void Doubt(int entry, IEnumerable<string> columns) =>
            warnings.AddRange(
                columns
                    .Where(column => Differs(entry, column))
                    .Select(column =>
                        $"Entry {entry + 1} of {Path.GetFileName(file.Path)} is used, though its {column} differs."
                    )
            );

        if (file.Number is not null || entries == 1)
        {
            int given = file.Number is null ? 0 : file.Numbered(entries);
            Doubt(given, GratingColumns);
            return given;
        }

        if (spectrum.Row is { } row && entries == spectrum.Unit.Table.Rows && Suits(row))
        {
            Doubt(row, Array.Exists(GratingColumns, column => cell(row, column) is not null) ? [] : ["SPEC_NUM"]);
            return row;
        }

        return Enumerable.Range(0, entries).Where(Suits).Take(2).ToArray() is [int only]
            ? only
            : throw new CountDataException(
                "AmbiguousRow",
                $"{file}: the file has {Plural.Of(entries, "entry", "entries")}. "
                    + $"Say which one belongs to {spectrum.Place} by a number in braces after the name, from 1."
            );
    }
}
