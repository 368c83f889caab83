using System.Globalization;
using System.IO.Compression;
using System.Text;

namespace PoissonStats.Tests;

/// <summary>A column to write: its TFORM, and the stored values of each cell.</summary>
internal sealed record FitsField(string Name, string Form, double[][] Cells, string Unit = null)
{
    public static FitsField Of(string name, string form, double[] values, string unit = null) =>
        new(name, form, [.. values.Select(value => new[] { value })], unit);
}

/// <summary>Writes small FITS files as the standard (4.0) lays them out. Shares no code with the reader.</summary>
internal sealed class FitsWriter
{
    private readonly List<byte> _bytes = [];

    public FitsWriter(params (string Key, object Value)[] keywords) =>
        Header([("SIMPLE", true), ("BITPIX", 8), ("NAXIS", 0), ("EXTEND", true), .. keywords]);

    public byte[] Bytes => [.. _bytes];

    public static byte[] Zip(byte[] bytes)
    {
        var zipped = new MemoryStream();
        using (var gzip = new GZipStream(zipped, CompressionLevel.Optimal))
        {
            gzip.Write(bytes);
        }

        return zipped.ToArray();
    }

    /// <summary>Adds a binary table. A keyword given again replaces the earlier one, and null removes it.</summary>
    public FitsWriter Table(string name, FitsField[] fields, params (string Key, object Value)[] keywords)
    {
        List<byte> rows = [],
            heap = [];
        int count = fields[0].Cells.Length;
        for (int row = 0; row < count; row++)
        {
            foreach (FitsField field in fields)
            {
                double[] cell = field.Cells[row];
                char type = field.Form[^1];
                if (field.Form[0] is 'P' or 'Q')
                {
                    rows.AddRange(Encode(field.Form[0] == 'P' ? 'J' : 'K', [cell.Length, heap.Count]));
                    heap.AddRange(Encode(type, cell));
                }
                else
                {
                    int repeat = field.Form.Length == 1 ? 1 : int.Parse(field.Form[..^1], CultureInfo.InvariantCulture);
                    rows.AddRange(Encode(type, [.. cell, .. new double[repeat - cell.Length]]));
                }
            }
        }

        Header([
            ("XTENSION", "BINTABLE"),
            ("BITPIX", 8),
            ("NAXIS", 2),
            ("NAXIS1", rows.Count / count),
            ("NAXIS2", count),
            ("PCOUNT", heap.Count),
            ("GCOUNT", 1),
            ("TFIELDS", fields.Length),
            .. fields.SelectMany(
                (field, i) =>
                    new (string, object)[]
                    {
                        ($"TTYPE{i + 1}", field.Name),
                        ($"TFORM{i + 1}", field.Form),
                        ($"TUNIT{i + 1}", field.Unit),
                    }
            ),
            ("EXTNAME", name),
            .. keywords,
        ]);
        return Append([.. rows, .. heap], 0);
    }

    public FitsWriter Image(int bits, int width, double[] pixels, params (string Key, object Value)[] keywords)
    {
        Header([
            ("XTENSION", "IMAGE"),
            ("BITPIX", bits),
            ("NAXIS", 2),
            ("NAXIS1", width),
            ("NAXIS2", pixels.Length / width),
            ("PCOUNT", 0),
            ("GCOUNT", 1),
            .. keywords,
        ]);
        return Append(
            Encode(
                bits switch
                {
                    8 => 'B',
                    16 => 'I',
                    32 => 'J',
                    64 => 'K',
                    -32 => 'E',
                    _ => 'D',
                },
                pixels
            ),
            0
        );
    }

    private static byte[] Encode(char type, double[] values) =>
        [
            .. values.SelectMany(value =>
                Enumerable.Reverse(
                    type switch
                    {
                        'B' or 'A' or 'L' => [(byte)value],
                        'I' => BitConverter.GetBytes((short)value),
                        'J' => BitConverter.GetBytes((int)value),
                        'K' => BitConverter.GetBytes((long)value),
                        'E' => BitConverter.GetBytes((float)value),
                        _ => BitConverter.GetBytes(value),
                    }
                )
            ),
        ];

    private static IEnumerable<string> Cards(string key, object value)
    {
        if (value is not string text)
        {
            return
            [
                $"{key, -8}= {(value is bool flag ? flag ? "T" : "F" : Convert.ToString(value, CultureInfo.InvariantCulture)), 20}",
            ];
        }

        if (key == "COMMENT")
        {
            return ["COMMENT " + text];
        }

        string[] parts =
        [
            .. text.Chunk(60)
                .Select(part => new string(part).Replace("'", "''", StringComparison.Ordinal))
                .DefaultIfEmpty(""),
        ];
        return parts.Select(
            (part, i) =>
                (i == 0 ? $"{key, -8}= '" : "CONTINUE  '") + (i < parts.Length - 1 ? part + "&'" : $"{part, -8}'")
        );
    }

    private void Header((string Key, object Value)[] keywords)
    {
        var cards = keywords
            .GroupBy(keyword => keyword.Key, (_, same) => same.Last())
            .Where(keyword => keyword.Value is not null)
            .SelectMany(keyword => Cards(keyword.Key, keyword.Value));
        Append(
            Encoding.ASCII.GetBytes(string.Concat(cards.Append("END").Select(card => card.PadRight(80)))),
            (byte)' '
        );
    }

    private FitsWriter Append(byte[] bytes, byte padding)
    {
        _bytes.AddRange([.. bytes, .. Enumerable.Repeat(padding, (2880 - (bytes.Length % 2880)) % 2880)]);
        return this;
    }
}
