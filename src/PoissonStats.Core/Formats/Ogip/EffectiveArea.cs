using PoissonStats.Common;
using PoissonStats.Data.Responses;
using PoissonStats.Formats.Fits;

namespace PoissonStats.Formats.Ogip;

/// <summary>Reads an ARF (OGIP 92-002, section 4).</summary>
internal static class EffectiveArea
{
    public static bool IsArea(FitsUnit unit) => unit.IsNamed("SPECRESP") || unit.Header.Is("HDUCLAS2", "SPECRESP");

    /// <summary>The area in cm² in each energy bin of the matrix.</summary>
    public static double[] Read(FitsFile file, FileReference reference, OgipSpectrum spectrum, ResponseMatrix matrix)
    {
        if (reference.Select(file.Tables.Where(IsArea)) is not [var unit, ..])
        {
            throw new CountDataException(
                "NotAnArf",
                $"{reference}: there is no SPECRESP extension, so this is not an ARF.",
                Remedy.MatrixIsResponse
            );
        }

        FitsTable table = unit.Table;
        FitsColumn column = table.Require("SPECRESP");
        int? row = column.IsScalar ? null : reference.Choose(table.Rows, spectrum);
        var grid = EnergyGrid.Read(table, "ENERG_LO", "ENERG_HI", row);
        int[] order = grid.Ascending();
        RequireSameGrid(grid, order, matrix, reference);

        double[] area = row is null ? column.Numbers() : new double[grid.Bins];
        if (row is not null)
        {
            column.Read(row.Value, area);
        }

        double factor = SquareCentimetresPerUnit(column, table.Header.Place);
        int bad = Array.FindIndex(area, value => !double.IsFinite(factor * value) || value < 0);
        if (bad >= 0)
        {
            throw table.Header.Corrupt($"the area of energy bin {bad + 1} is {area[bad]}");
        }

        return Array.ConvertAll(order, bin => factor * area[bin]);
    }

    private static double SquareCentimetresPerUnit(FitsColumn column, string place)
    {
        if (column.Unit is not { } unit)
        {
            return 1;
        }

        string plain = string.Concat(unit.ToUpperInvariant().Where(c => c is not ('*' or '^' or ' ')));
        return plain switch
        {
            "CM2" or "CM(2)" => 1,
            "M2" or "M(2)" => 1e4,
            _ => throw new CountDataException(
                "UnknownUnit",
                $"{place}: SPECRESP is in '{unit}'. The known units are cm2 and m2."
            ),
        };
    }

    private static void RequireSameGrid(EnergyGrid grid, int[] order, ResponseMatrix matrix, FileReference reference)
    {
        const string Remedy = "Use the ARF and RMF that were made together.";
        if (grid.Bins != matrix.EnergyLow.Length)
        {
            throw new CountDataException(
                "EnergyGridMismatch",
                $"{reference}: the ARF has {Plural.Of(grid.Bins, "energy bin")}, "
                    + $"but the response matrix has {matrix.EnergyLow.Length}. {Remedy}"
            );
        }

        for (int e = 0; e < order.Length; e++)
        {
            double low = grid.Low[order[e]];
            double high = grid.High[order[e]];
            if (!EnergyGrid.SameBin(low, high, matrix.EnergyLow[e], matrix.EnergyHigh[e]))
            {
                throw new CountDataException(
                    "EnergyGridMismatch",
                    $"{reference}: energy bin {e + 1} is {low:G7} to {high:G7} keV in the ARF, but "
                        + $"{matrix.EnergyLow[e]:G7} to {matrix.EnergyHigh[e]:G7} in the response matrix. {Remedy}"
                );
            }
        }
    }
}
