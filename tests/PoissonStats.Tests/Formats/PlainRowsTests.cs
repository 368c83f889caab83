using System.Globalization;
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
                    PlainNumber.Parse(Encoding.ASCII.GetBytes(text + ","), 0, out double value),
                    BitConverter.DoubleToInt64Bits(value)
                )
            );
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
                PlainNumber.Parse(Encoding.ASCII.GetBytes(text + "\n"), 0, out value) != text.Length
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
            Assert.Equal(
                [counts, model],
                new PlainRows(new MemoryStream(Encoding.ASCII.GetBytes(whole)), delimiter, 3, [2, 0]).TryRead(3)
            );
        }

        CountData data = One(text);
        Assert.Equal([counts, model], new[] { data.Counts, data.Model });
        Assert.Equal(Enumerable.Range(3, counts.Length), data.Lines);
        Refused(text + string.Format(CultureInfo.InvariantCulture, format, 1, 2, "3x"), "NotANumber", "line 40003");
    }

    // UTF-16 never takes the quick way, so the same text in it gives the careful reader's result.
    [Fact]
    public void DamagedTablesGiveWhatTheCarefulReaderGives()
    {
        static string Outcome(byte[] content)
        {
            try
            {
                return string.Join(
                    ' ',
                    Read(content)
                        .SelectMany(data =>
                            data.Counts.Concat(data.Model ?? [])
                                .Concat(data.Lines.Select(line => (double)line))
                                .Select(x => $"{x:R}")
                                .Append(data.Origin.Warning)
                        )
                );
            }
            catch (CountDataException error)
            {
                return error.Message;
            }
        }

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

            Assert.Equal(
                ($"{text}", Outcome(Encoding.Unicode.GetBytes($"{text}"))),
                ($"{text}", Outcome(Encoding.UTF8.GetBytes($"{text}")))
            );
        }
    }
}
