namespace PoissonStats.Formats.Tables;

/// <summary>Decides between decimal point and decimal comma, once for a whole table.</summary>
internal static class DecimalMark
{
    /// <summary>The first number that only one mark can explain decides: 0.5 or 1,234.5 do, 1,234 does not.</summary>
    public static (char Mark, string? Warning) Detect(TableRows rows, int[] columns, char delimiter, string place)
    {
        Cell? firstComma = null;
        Cell? firstPoint = null;
        while (rows.Read())
        {
            foreach (int column in columns)
            {
                var text = rows.Stored(column) is null ? rows.Text(column) : [];
                if (!text.ContainsAny('.', ','))
                {
                    continue;
                }

                bool withPoint = NumberText.TryParse(text, '.', out _);
                bool withComma = NumberText.TryParse(text, ',', out _);
                if (withPoint != withComma)
                {
                    return (withPoint ? '.' : ',', null);
                }

                if (!withPoint)
                {
                    continue;
                }

                if (text.Contains(','))
                {
                    firstComma ??= new Cell(rows.Line, text.Trim().ToString());
                }
                else
                {
                    firstPoint ??= new Cell(rows.Line, text.Trim().ToString());
                }
            }
        }

        return ByDelimiter(firstComma, firstPoint, delimiter, place);
    }

    private static (char Mark, string? Warning) ByDelimiter(Cell? comma, Cell? point, char delimiter, string place)
    {
        // Semicolons are what spreadsheets write where the comma is the decimal mark.
        bool semicolons = delimiter == ';';
        Cell? doubtful = semicolons ? comma ?? point : comma;
        if (doubtful is null)
        {
            return ('.', null);
        }

        if (semicolons && point is null)
        {
            string warning =
                $"'{doubtful.Text}' and its like were read with a decimal comma, since semicolons part the cells.";
            return (',', warning);
        }

        throw new CountDataException(
            "AmbiguousNumber",
            $"{place}, line {doubtful.Line}: '{doubtful.Text}' may hold a decimal mark or a thousands separator, "
                + $"and no other number settles it. Save the table with commas between cells, "
                + $"decimal points and no thousands separators."
        );
    }

    /// <summary>A number that either mark can explain.</summary>
    private sealed record Cell(int Line, string Text);
}
