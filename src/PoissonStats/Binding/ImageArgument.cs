using System.Collections;
using PoissonStats.Common;

namespace PoissonStats.Binding;

/// <summary>Turns a two-dimensional array, or a list of rows, into a grid of pixels.</summary>
internal static class ImageArgument
{
    public static double[,] ToGrid(object image)
    {
        object?[][] rows = Numbers.Unwrap(image) switch
        {
            Array { Rank: 2 } grid => [.. grid.Cast<object?>().Chunk(Math.Max(1, grid.GetLength(1)))],
            IEnumerable list when Numbers.IsList(list) && list.Cast<object?>().All(Numbers.IsList) =>
            [
                .. list.Cast<object?>().Select(row => ((IEnumerable)Numbers.Unwrap(row)!).Cast<object?>().ToArray()),
            ],
            _ => throw new ArgumentException(
                "Image must be a two-dimensional array or a list of rows, such as (0,1,0),(2,5,1),(0,1,0). For a file, use -Path."
            ),
        };
        int width = rows.Length > 0 ? rows[0].Length : 0;
        if (Array.FindIndex(rows, row => row.Length != width) is var ragged and >= 0)
        {
            throw new CountDataException(
                "RaggedImage",
                $"Image row {ragged + 1} has {Plural.Of(rows[ragged].Length, "pixel")}, but the first has {width}. Give every row the same length."
            );
        }

        double[,] pixels = new double[rows.Length, width];
        for (int y = 0; y < rows.Length; y++)
        {
            for (int x = 0; x < width; x++)
            {
                pixels[y, x] =
                    Numbers.TryToDouble(rows[y][x], out double value)
                    || Numbers.Unwrap(rows[y][x]) is double.NaN or float.NaN
                        ? value
                        : throw Numbers.Refusal(rows[y][x], $"Image row {y + 1}, column {x + 1}");
            }
        }

        return pixels;
    }
}
