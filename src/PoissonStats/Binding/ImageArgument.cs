using PoissonStats.Common;

namespace PoissonStats.Binding;

/// <summary>Turns a two-dimensional array, or a list of rows, into a grid of pixels.</summary>
internal static class ImageArgument
{
    public static double[,] ToGrid(object image)
    {
        object?[][] rows = ToRows(image);
        int width = rows.Length > 0 ? rows[0].Length : 0;
        int ragged = Array.FindIndex(rows, row => row.Length != width);
        if (ragged >= 0)
        {
            string length = Plural.Of(rows[ragged].Length, "pixel");
            throw new CountDataException(
                "RaggedImage",
                $"Image row {ragged + 1} has {length}, but the first has {width}. Give every row the same length."
            );
        }

        double[,] pixels = new double[rows.Length, width];
        for (int y = 0; y < rows.Length; y++)
        {
            for (int x = 0; x < width; x++)
            {
                pixels[y, x] = ToPixel(rows[y][x], x, y);
            }
        }

        return pixels;
    }

    private static object?[][] ToRows(object image)
    {
        if (Numbers.Unwrap(image) is Array { Rank: 2 } grid)
        {
            return [.. grid.Cast<object?>().Chunk(Math.Max(1, grid.GetLength(1)))];
        }

        if (!Numbers.IsList(image) || !Numbers.Items(image).All(Numbers.IsList))
        {
            throw new ArgumentException(
                "Image must be a two-dimensional array or a list of rows, such as (0,1,0),(2,5,1),(0,1,0). For a file, "
                    + "use -Path."
            );
        }

        return [.. Numbers.Items(image).Select(row => Numbers.Items(row).ToArray())];
    }

    // NaN marks a dead pixel.
    private static double ToPixel(object? cell, int x, int y)
    {
        if (Numbers.TryToDouble(cell, out double value) || Numbers.Unwrap(cell) is double.NaN or float.NaN)
        {
            return value;
        }

        throw Numbers.Refusal(cell, $"Image row {y + 1}, column {x + 1}");
    }
}
