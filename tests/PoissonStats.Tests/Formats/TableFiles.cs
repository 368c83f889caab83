using System.IO.Compression;
using System.Text;

namespace PoissonStats.Tests;

/// <summary>Small files for the table tests, whose expected values are the numbers written into them.</summary>
internal static class TableFiles
{
    public static IReadOnlyList<CountData> Read(byte[] content, ImportOptions options = null) =>
        CountDataReader.Read(new MemoryStream(content), "t.csv", options ?? new ImportOptions());

    public static IReadOnlyList<CountData> Read(string content, ImportOptions options = null) =>
        Read(Encoding.UTF8.GetBytes(content), options);

    public static CountData One(string content, ImportOptions options = null) => Assert.Single(Read(content, options));

    public static void Refused(string content, string id, string text, ImportOptions options = null)
    {
        var error = Assert.Throws<CountDataException>(() => Read(content, options));
        Assert.StartsWith("t.csv", error.Message);
        Assert.Contains(text, error.Message);
        Assert.Equal(id, error.ErrorId);
    }

    /// <summary>A workbook after ECMA-376. A cell is a number, a string, an error such as "#N/A", or null.</summary>
    public static byte[] Workbook(params (string Name, object[][] Rows)[] sheets)
    {
        const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
        const string Relation = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        static string Cell(object value, string at) =>
            value switch
            {
                null => "",
                "#N/A" => $"<c r='{at}' t='e'><v>#N/A</v></c>",
                string text => $"<c r='{at}' t='inlineStr'><is><t>{text}</t></is></c>",
                _ => FormattableString.Invariant($"<c r='{at}'><v>{value}</v></c>"),
            };

        var stream = new MemoryStream();
        using (var zip = new ZipArchive(stream, ZipArchiveMode.Create))
        {
            void Add(string name, string start, IEnumerable<string> items, string end)
            {
                using var writer = new StreamWriter(zip.CreateEntry(name, CompressionLevel.NoCompression).Open());
                writer.Write(start + string.Concat(items) + end);
            }

            Add(
                "xl/workbook.xml",
                $"<workbook xmlns='{Main}' xmlns:r='{Relation}'><sheets>",
                sheets.Select((sheet, i) => $"<sheet name='{sheet.Name}' sheetId='{i + 1}' r:id='r{i}'/>"),
                "</sheets></workbook>"
            );
            Add(
                "xl/_rels/workbook.xml.rels",
                "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>",
                sheets.Select(
                    (_, i) => $"<Relationship Id='r{i}' Type='{Relation}/worksheet' Target='worksheets/sheet{i}.xml'/>"
                ),
                "</Relationships>"
            );
            for (int i = 0; i < sheets.Length; i++)
            {
                Add(
                    $"xl/worksheets/sheet{i}.xml",
                    $"<worksheet xmlns='{Main}'><sheetData>",
                    sheets[i]
                        .Rows.Select(
                            (row, r) =>
                                $"<row r='{r + 1}'>{string.Concat(row.Select((value, c) => Cell(value, $"{(char)('A' + c)}{r + 1}")))}</row>"
                        ),
                    "</sheetData></worksheet>"
                );
            }
        }

        return stream.ToArray();
    }
}
