using System.Text;

namespace PoissonStats.Tests;

public class TableFuzzTests
{
    private static readonly byte[] Telling = [.. "\",;\t |\r\n#!-+.eD09NO([/\0"u8, 0xFF, 0xC3];

    [Theory]
    [InlineData(
        "# title\nGroup,Low (keV),High,Counts,Model\n\"a, b\",0.5,1,3,2.5\n\"a, b\",1,2,0,1e-3\nc,1,2,\"1,200\",9\n"
    )]
    [InlineData("# Energy Counts Error\n1,5 3 1\n2,5 4 2\n3,5 0 1\n")]
    [InlineData("Counts;BackgroundCounts;BackgroundScale;DatasetName;DatasetExposure\n3;1;0,5;'=a;10\n4;0;0,5;b;\n")]
    [InlineData("READ SERR 1 2\n@a.pco\n!\n1.5 0.5 8 2 7\n2.5 0.5 6 1-\n 5\nNO NO NO NO NO\n1.5 0.5 1 1 NO\n")]
    [InlineData("read terr 1 2\n1.5 0.5 -0.5 8 2 -2 7 0\n2.5 0.5 -0.5 6 1 -1 5 0\nNO\n")]
    [InlineData("READ SERR 1 2\nSKIP DOUBLE\n1 .5 8 2 7\nNO\n3 .5 6 1 5\nNO\nNO\n1 .5 4 1 3\nskip off\n")]
    [InlineData("Group,Counts,BackgroundCounts,BackgroundError,BackgroundScale\na,3,-1.5,2,0.5\nb,4,0.25,1,0.5\n")]
    public void MutatedTextLoadsOrIsRefused(string sample) => Fuzz(Encoding.UTF8.GetBytes(sample), 1500);

    [Fact]
    public void MutatedWorkbookLoadsOrIsRefused() =>
        Fuzz(
            TableFiles.Workbook(
                (
                    "S",
                    [
                        ["Counts", "Model"],
                        [3, 2.5],
                        [4, 1.5],
                    ]
                )
            ),
            300
        );

    private static void Fuzz(byte[] sample, int rounds)
    {
        var random = new Random(sample.Length);
        int loaded = 0;
        for (int round = 0; round < rounds; round++)
        {
            try
            {
                var datasets = TableFiles.Read(
                    Mutate(sample, random),
                    new ImportOptions { Exposure = round % 4 == 0 ? 100 : null }
                );
                Assert.NotEmpty(datasets);
                Assert.All(datasets, data =>
                    Assert.True(data.Bins > 0 && data.Lines.Length == data.Bins && data.Counts.All(double.IsFinite))
                );
                loaded++;
            }
            catch (CountDataException error)
            {
                Assert.StartsWith("t.csv", error.Message);
            }
        }

        Assert.InRange(loaded, 1, rounds - 1);
    }

    private static byte[] Mutate(byte[] sample, Random random)
    {
        List<byte> bytes = [.. sample];
        for (int edits = random.Next(1, 5); edits > 0 && bytes.Count > 0; edits--)
        {
            int at = random.Next(bytes.Count),
                length = random.Next(Math.Min(20, bytes.Count - at) + 1);
            byte[] added = random.Next(5) switch
            {
                0 => [],
                1 => [(byte)random.Next(256)],
                2 => [.. bytes.GetRange(at, length)],
                _ => [Telling[random.Next(Telling.Length)]],
            };
            bytes.RemoveRange(
                at,
                random.Next(8) switch
                {
                    0 => bytes.Count - at,
                    1 => length,
                    < 5 => 1,
                    _ => 0,
                }
            );
            bytes.InsertRange(at, added);
        }

        return [.. bytes];
    }
}
