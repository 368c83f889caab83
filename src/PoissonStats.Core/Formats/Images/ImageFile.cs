using System.Globalization;
using PoissonStats.Common;
using PoissonStats.Formats.Fits;
using PoissonStats.Formats.Tables;

namespace PoissonStats.Formats.Images;

/// <summary>Reads the first image of a FITS file, or a text grid whose first line is the row Y = 1.</summary>
internal static class ImageFile
{
    public static FitsImage Read(string path)
    {
        using Stream stream = InputFile.Open(path);
        return FitsFile.IsFits(stream) ? FitsImage.Read(stream, path) : TextFile.Decode(stream, path, ReadGrid);
    }

    public static void RequireSize(long pixels, string name)
    {
        if (pixels > FitsImage.MaxPixels)
        {
            throw new CountDataException(
                "ImageTooLarge",
                $"{name}: the image has more than {FitsImage.MaxPixels} pixels. Crop or bin it."
            );
        }
    }

    private static FitsImage ReadGrid(TextFile file)
    {
        var pixels = new List<double>();
        int width = 0;
        using LineReader reader = file.Open();
        while (reader.Read(out ReadOnlySpan<char> line))
        {
            // A line of tabs is a row of empty cells: skipping it would shift every Y after it.
            bool blank = line.IsWhiteSpace() && !line.Contains('\t');
            if (blank || TableRows.IsComment(line.TrimStart()))
            {
                continue;
            }

            string[] cells = Split(line.ToString());
            width = width == 0 ? cells.Length : width;
            RequireSize(pixels.Count + cells.Length, file.Path);
            for (int column = 0; column < cells.Length; column++)
            {
                string cell = cells[column].Trim().Trim('"');
                pixels.Add(Parse(cell, file.Path, reader.Number, column + 1));
            }

            if (cells.Length != width)
            {
                throw new CountDataException(
                    "RaggedImage",
                    $"{file.Path}, line {reader.Number}: {Plural.Of(cells.Length, "cell")}, "
                        + $"but the first row has {width}. Give every row the same length."
                );
            }
        }

        if (width == 0)
        {
            throw new CountDataException("EmptyImage", $"{file.Path}: there are no rows of pixels.");
        }

        return new FitsImage(width, pixels.Count / width, [.. pixels]);
    }

    private static string[] Split(string line)
    {
        char delimiter = ";\t,".FirstOrDefault(line.Contains);
        return delimiter == '\0' ? line.Split(' ', StringSplitOptions.RemoveEmptyEntries) : line.Split(delimiter);
    }

    private static double Parse(string cell, string path, int line, int column)
    {
        if (cell.Length == 0)
        {
            return double.NaN;
        }

        if (!double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out double value))
        {
            throw new CountDataException(
                "NotANumber",
                $"{path}, line {line}, column {column}: '{NumberText.Excerpt(cell)}' is not a number. "
                    + $"An image is a grid of numbers with no header."
            );
        }

        return value;
    }
}
