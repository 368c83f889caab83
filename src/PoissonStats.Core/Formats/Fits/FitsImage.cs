using PoissonStats.Common;

namespace PoissonStats.Formats.Fits;

/// <summary>
/// A two-dimensional image. Pixel (x, y), counted from 0, is Pixels[y × Width + x]; undefined pixels are NaN.
/// </summary>
internal sealed record FitsImage(int Width, int Height, double[] Pixels)
{
    public const int MaxPixels = 4096 * 4096;

    /// <summary>Reads the first image of a file.</summary>
    public static FitsImage Read(Stream seekable, string path)
    {
        var file = new FitsFile(seekable, path);
        if (file.Units.FirstOrDefault(unit => unit.IsImage) is not { } image)
        {
            throw new CountDataException(
                "NotAnImage",
                $"{path}: the file holds no image. Bin an event list into one, "
                    + $"and unpack a tile-compressed one with funpack."
            );
        }

        return Read(image);
    }

    public static FitsImage Read(FitsUnit unit)
    {
        FitsHeader header = unit.Header;
        long axes = header.Size("NAXIS", 999);
        if (!IsOnePlane(header, (int)axes))
        {
            throw new CountDataException(
                "NotAnImage",
                $"{header.Place}: the array has {Plural.Of(axes, "axis", "axes")}, and an image has two. "
                    + $"Extract one plane."
            );
        }

        long width = header.Size("NAXIS1", int.MaxValue);
        long height = header.Size("NAXIS2", int.MaxValue);
        if (width * height is 0 or > MaxPixels)
        {
            throw new CountDataException(
                "TooLarge",
                $"{header.Place}: the image has {width} × {height} pixels, and must have from 1 to {MaxPixels}. "
                    + $"Crop or bin it."
            );
        }

        double[] pixels = new double[width * height];
        EncodingOf(header).Read(unit, 0, pixels);
        return new FitsImage((int)width, (int)height, pixels);
    }

    private static bool IsOnePlane(FitsHeader header, int axes) =>
        axes >= 2 && Enumerable.Range(3, axes - 2).All(axis => header.Number($"NAXIS{axis}") == 1);

    private static FitsEncoding EncodingOf(FitsHeader header)
    {
        char type = header.Number("BITPIX") switch
        {
            8 => 'B',
            16 => 'I',
            32 => 'J',
            64 => 'K',
            -32 => 'E',
            _ => 'D',
        };
        double scale = header.Number("BSCALE") ?? 1;
        double zero = header.Number("BZERO") ?? 0;
        double? undefined = type is 'E' or 'D' ? null : header.Number("BLANK");
        return new FitsEncoding(type, scale, zero, undefined);
    }
}
