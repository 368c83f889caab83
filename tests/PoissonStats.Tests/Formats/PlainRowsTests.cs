using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using static PoissonStats.Tests.TableFiles;

namespace PoissonStats.Tests;

/// <summary>The quick readers, against .NET's own parser and against the careful reader.</summary>
public class PlainRowsTests
{
    [Fact]
    public void NumbersAreExactlyThoseOfDotNet()
    {
        var random = new Random(1);
        string[] formats = ["R", "F0", "F3", "F17", "E2", "e14", "e18", "e30", "G15", "G16"];
        string[] special =
        [
            "9007199254740993",
            "9007199254740993.0000000000000000000001",
            "1.00000000000000011102230246251565404236316680908203125",
            "1.00000000000000011102230246251565404236316680908203126",
            "1e23",
            "8.5e22",
            "4.9e-324",
            "2.2250738585072011e-308",
            "1.7976931348623157e308",
            "-0",
            "5.",
            ".5",
            "1e-400",
            "00012",
            "18446744073709551616",
        ];
        foreach (
            string text in special.Concat(
                Enumerable
                    .Range(0, 40_000)
                    .Select(i =>
                        (
                            (random.NextDouble() - 0.3) * Math.Pow(10, random.Next(-30, 30) * (i % 7 == 0 ? 10 : 1))
                        ).ToString(formats[i % formats.Length], CultureInfo.InvariantCulture)
                    )
            )
        )
        {
            long expected = BitConverter.DoubleToInt64Bits(double.Parse(text, CultureInfo.InvariantCulture));
            Assert.Equal(
                (text, text.Length, expected),
                (
                    text,
                    PlainNumber.Parse(Encoding.ASCII.GetBytes(text + ","), 0, '.', out double value),
                    BitConverter.DoubleToInt64Bits(value)
                )
            );
            if (text is [.., not '.'] and { Length: <= 128 })
            {
                PlainNumber.Parse(Encoding.ASCII.GetBytes(text.Replace('.', ',') + ";"), 0, ',', out value);
                Assert.Equal((text, expected), (text, BitConverter.DoubleToInt64Bits(value)));
            }

            Assert.True(
                !NumberText.TryParse(text, '.', out value)
                    ? text.Length > 128
                    : BitConverter.DoubleToInt64Bits(value) == expected,
                text
            );
        }
    }

    [Fact]
    public void NothingIsTakenForANumberThatDotNetRefuses()
    {
        var random = new Random(2);
        for (int i = 0; i < 40_000; i++)
        {
            string text = new(random.GetItems("0123456789019.-+eE/x".AsSpan(), random.Next(1, i % 2 == 0 ? 6 : 24)));
            double? expected =
                double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
                && double.IsFinite(value)
                    ? value
                    : null;
            Assert.True(
                PlainNumber.Parse(Encoding.ASCII.GetBytes(text + "\n"), 0, '.', out value) != text.Length
                    || value == expected,
                text
            );
            Assert.Equal((text, expected), (text, NumberText.TryParse(text, '.', out value) ? value : null));
        }
    }

    [Theory]
    [InlineData(',', "{0},{1},{2}\n")]
    [InlineData(',', "\"{0}\", \"{1}\",\"{2}\"\r\n")]
    [InlineData('\t', "{0}\t{1}\t{2}\n")]
    [InlineData(' ', "  {0} \t{1}\t{2} \r\n")]
    public void ATableOfManyChunksKeepsItsRowsAndLines(char delimiter, string format)
    {
        double[] counts = [.. Enumerable.Range(0, 40_000).Select(i => (double)(i % 977))],
            model = [.. counts.Select((count, i) => count + (i / 7.0))];
        string text =
            "# title\n"
            + string.Format(CultureInfo.InvariantCulture, format, "Model", "Other", "Counts")
            + string.Concat(
                counts.Select((count, i) => string.Format(CultureInfo.InvariantCulture, format, model[i], -i, count))
            );
        foreach (string whole in (string[])[text, text.TrimEnd('\r', '\n'), text + "\n\n"])
        {
            var rows = new PlainRows(new MemoryStream(Encoding.ASCII.GetBytes(whole)), delimiter, '.', 3);
            Assert.Equal(counts.Length, rows.Find(3));
            Assert.Equal([counts, model], rows.TryRead([2, 0], null));
        }

        CountData data = One(text);
        Assert.Equal([counts, model], new[] { data.Counts, data.Model });
        Assert.Equal(Enumerable.Range(3, counts.Length), data.Lines);
        Refused(text + string.Format(CultureInfo.InvariantCulture, format, 1, 2, "3x"), "NotANumber", "line 40003");
    }

    [Fact]
    public void DamagedTablesGiveWhatTheCarefulReaderGives()
    {
        var random = new Random(3);
        for (int i = 0; i < 6000; i++)
        {
            var text = new StringBuilder(
                "Counts,Model,Other\n3,2.5,1\n1200,1.234,2\n\"7\",1e-3,3\n".Replace(',', ", \t|"[i % 4])
            );
            for (int edit = random.Next(1, 3); edit > 0; edit--)
            {
                int at = random.Next(18, text.Length);
                text.Remove(at, random.Next(2))
                    .Insert(at, random.GetItems("\r\n\t ,|\"#.e-+0".AsSpan(), random.Next(2)));
            }

            AssertReadersAgree($"{text}");
        }
    }

    [Theory]
    [InlineData(4, 5000, 1, 8)]
    [InlineData(5, 12, 25_000, 40_000)]
    public void RandomTablesGiveWhatTheCarefulReaderGives(int seed, int tables, int leastRows, int mostRows)
    {
        var random = new Random(seed);
        int quick = 0;
        for (int i = 0; i < tables; i++)
        {
            var table = new RandomTable(random, random.Next(leastRows, mostRows));
            for (int oddity = 0; oddity < i % 3; oddity++)
            {
                table.AddOddity();
            }

            string text = i % 5 == 0 ? $"{table}".TrimEnd('\r', '\n') : $"{table}";
            AssertReadersAgree(text);
            quick += IsReadQuickly(text) ? 1 : 0;
        }

        Assert.InRange(quick, tables / 4, 3 * tables / 4);
    }

    [Theory]
    [InlineData("Group,Counts,Model\nb,1,0.5\n\"a \"\"x\"\"\",2,1.5\n\"b\",3,2.5\n")]
    [InlineData("Counts;Group;Model\r\n1;b;0,5\r\n2;a \"x\";1,5\r\n3; b ;2,5\r\n")]
    [InlineData("Counts;Model;Group\r\n1;0.5;b\r\n2;1.5;a\u00A0\"x\"\r\n3;2.5;b")]
    [InlineData("Counts Model Group\n1 0.5 b\n2 1.5\t\"a \"\"x\"\"\"\n3  2.5  b \n")]
    public void GroupsAndSemicolonsAreReadQuickly(string text)
    {
        Assert.True(IsReadQuickly(text));
        IReadOnlyList<CountData> datasets = Read(text);
        Assert.Equal(["b", "a \"x\""], datasets.Select(data => data.Group));
        Assert.Equal(
            [
                [1, 3],
                [2],
            ],
            datasets.Select(data => data.Counts)
        );
        Assert.Equal(
            [
                [0.5, 2.5],
                [1.5],
            ],
            datasets.Select(data => data.Model)
        );
        Assert.Equal(
            [
                [2, 4],
                [3],
            ],
            datasets.Select(data => data.Lines)
        );
    }

    // A chunk holds some 262,000 bytes, so a growing title moves its end through every byte of two rows.
    [Fact]
    public void AChunkMayEndAnywhereInARow()
    {
        string pair = $"\"é\";1;0,5\r\n{new string(' ', 20)}蟹;2;1,5\r\n";
        string rows = string.Concat(Enumerable.Repeat(pair, 7000));
        for (int shift = 0; shift < Encoding.UTF8.GetByteCount(pair); shift++)
        {
            string text = $"#{new string('-', shift)}\r\nGroup;Counts;Model\r\n{rows}";
            Assert.True(IsReadQuickly(text));
            Assert.Equal(
                [("é", 7000, 3500, 14_001), ("蟹", 14_000, 10_500, 14_002)],
                Read(text).Select(data => (data.Group, data.Counts.Sum(), data.Model.Sum(), data.Lines[^1]))
            );
        }
    }

    [Fact]
    public void ANameInWindows1252FarDownGetsItsWarning()
    {
        string text = $"Group;Counts\n{string.Concat(Enumerable.Repeat("a;1\n", 70_000))}Süd;2\n";
        CountData last = Read(Encoding.Latin1.GetBytes(text))[^1];
        Assert.Equal("Süd", last.Group);
        Assert.Contains("Windows-1252", last.Origin.Warning);
    }

    [Fact]
    public void TheLimitOnGroupsCountsNamesAndNotTheirSpellings()
    {
        static string Table(Func<int, string> name) =>
            "Group,Counts\n" + string.Concat(Enumerable.Range(0, 100_001).Select(row => $"{name(row)},1\n"));

        Refused(Table(row => $"g{row}"), "TooManyDatasets", "more than 100000 groups");
        Assert.Equal(100_001, One(Table(row => $"g{row:B}".Replace('0', ' ').Replace('1', '\u00A0'))).Bins);
    }

    // UTF-16 never takes the quick way, so the same text in it gives the careful reader's result.
    private static void AssertReadersAgree(string text) =>
        Assert.True(
            Outcome(Encoding.Unicode.GetBytes(text)) == Outcome(Encoding.UTF8.GetBytes(text)),
            text[..Math.Min(text.Length, 500)]
        );

    private static string Outcome(byte[] content)
    {
        static string Bits(double[] values) => Convert.ToHexString(MemoryMarshal.AsBytes(values.AsSpan()));
        static string Describe(CountData data) =>
            $"{data.Name}|{data.Group}|{Bits(data.Counts)}|{Bits(data.Model)}|{string.Join(' ', data.Lines)}|"
            + data.Origin.Warning;

        try
        {
            return string.Join('\n', Read(content).Select(Describe));
        }
        catch (CountDataException error)
        {
            return $"{error.ErrorId}: {error.Message}";
        }
    }

    private static bool IsReadQuickly(string text)
    {
        var file = new TextFile(new MemoryStream(Encoding.UTF8.GetBytes(text)), Encoding.UTF8, "t.csv");
        var options = new ImportOptions();
        try
        {
            return TableLayout.Find(file.Head(), options) is { } layout
                && new TableScanner(layout.Header, layout.Delimiter, options, "").TryCollectPlain(file) is not null;
        }
        catch (CountDataException)
        {
            return false;
        }
    }
}
