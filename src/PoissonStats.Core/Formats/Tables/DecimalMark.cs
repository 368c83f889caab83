namespace PoissonStats.Formats.Tables;

/// <summary>Decides between decimal point and decimal comma, once for a whole table.</summary>
internal static class DecimalMark
{
    /// <summary>The first number that only one mark can explain decides: 0.5 or 1,234.5 do, 1,234 does not.</summary>
    public static (char Mark, string? Warning) Detect(TableRows rows, int[] columns, char delimiter, string place)
    {
        (int Line, string Text)? comma = null,
            point = null;
        while (rows.Read())
        {
            foreach (int column in columns)
            {
                var text = rows.Stored(column) is null ? rows.Text(column) : [];
                if (!text.ContainsAny('.', ','))
                {
                    continue;
                }

                bool withPoint = NumberText.TryParse(text, '.', out _),
                    withComma = NumberText.TryParse(text, ',', out _);
                if (withPoint != withComma)
                {
                    return (withPoint ? '.' : ',', null);
                }

                if (withPoint)
                {
                    (text.Contains(',') ? ref comma : ref point) ??= (rows.Line, text.Trim().ToString());
                }
            }
        }

        // Semicolons are what spreadsheets write where the comma is the decimal mark.
        return (comma, point, delimiter) switch
        {
            (null, null, _) or (null, _, not ';') => ('.', null),
            ({ } cell, null, ';') => (
                ',',
                $"'{cell.Text}' and its like were read with a decimal comma, since semicolons part the cells."
            ),
            _ => throw new CountDataException(
                "AmbiguousNumber",
                $"{place}, line {(comma ?? point)?.Line}: '{(comma ?? point)?.Text}' may hold a decimal mark or a "
                    + $"thousands separator, and no other number settles it. Save the table with commas between cells, "
                    + $"decimal points and no thousands separators."
            ),
        };
    }
}
