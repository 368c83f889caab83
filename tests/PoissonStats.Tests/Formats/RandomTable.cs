using System.Globalization;

namespace PoissonStats.Tests;

/// <summary>A table in a random dialect, regular but for the oddities that are put into it.</summary>
internal sealed class RandomTable
{
    // csharpier-ignore
    private static readonly string[] Names =
    [
        "a", "b", "obs1", "obs10", "A", "1", "01", "1.0", "1,5", "2e3", "-4", "'=x", "NGC 1275", " a", "a ", "a;b",
        "a\"b", "Süd", "η\u00A0Car", "η Car", "蟹", "a\u200B", "a#", "🔭",
    ];

    // csharpier-ignore
    private static readonly string[] OddCells =
    [
        "", " ", "\"\"", "\" \"", "\u00A0", "\u200B", "#", "#a", " #a", "\u2003#a", "\"#a\"", "#N/A", "Total", "sum:",
        "\"Total\"", "\uFEFFa", "\uFEFF#a", "a\u001A", "a\0", "\"a\0\"", "\"a\rb\"", "\"a\nb\"", "a\tb", "\"a\tb\"",
        "a\u00A0b", "\u2003a", "a\u0085", "\"a", "a\"", "\"a\"b", "\"a\" ", "\"a\"\"", "\u00A0\"a\"", "1,234", "1.234",
        "1,234.5", "1.234,5", "1 200", "1'200", "0.5", "0,5", "5,", "5.", ",5", ".5", "-,5", "5,e1", "+3", "1D2", "NaN",
        "1e999", "1,5e-400", "3 ", "9007199254740993,0000000000000000000001", "0," + new string('3', 130),
    ];

    private static readonly string[] OddLines = ["", " ", "# note", "#a,1,2,3,4", "#a;1;2;3;4", ";;", ",,", "\u001A"];
    private static readonly string[] Formats = ["F0", "F3", "F6", "R", "E4", "F25"];

    private readonly Random random;
    private readonly char delimiter;
    private readonly string lineEnd;
    private readonly bool quotesAll;
    private readonly string format;
    private readonly string mark;
    private readonly string[] columns;
    private readonly string[] names;
    private readonly List<string[]> lines;

    public RandomTable(Random random, int rows)
    {
        this.random = random;
        delimiter = Pick(",,;;;\t| ".ToCharArray());
        lineEnd = Pick(["\n", "\r\n"]);
        quotesAll = random.Next(3) == 0;
        format = Pick(Formats);
        mark = delimiter == ';' ? Pick([".", ",", ","]) : ".";
        columns = ["Counts", "Model", .. ((string[])["Group", "Other"]).Take(Pick([0, 1, 1, 1, 2]))];
        random.Shuffle(columns);
        names = random.GetItems(Names, random.Next(1, 6));
        int block = Pick([1, 2, 1 + (rows / 4)]);
        lines =
        [
            [.. columns.Select(Quote)],
            .. Enumerable.Range(0, rows).Select(row => Row(row / block)),
        ];
    }

    /// <summary>Changes a cell, adds a line or puts any character anywhere, below the header.</summary>
    public void AddOddity()
    {
        int line = random.Next(1, lines.Count);
        string[] cells = lines[line];
        int cell = random.Next(cells.Length);
        switch (random.Next(5))
        {
            case 0:
                lines.Insert(line, [Pick(OddLines)]);
                break;
            case 1:
                string character = $"{Pick("\r\n\t ,;|\"#.e-0".ToCharArray())}";
                cells[cell] = cells[cell].Insert(Pick([0, cells[cell].Length]), character);
                break;
            default:
                cells[cell] = Pick(OddCells);
                break;
        }
    }

    public override string ToString() => string.Concat(lines.Select(cells => string.Join(delimiter, cells) + lineEnd));

    private T Pick<T>(T[] choices) => choices[random.Next(choices.Length)];

    private string[] Row(int block) => [.. columns.Select(column => Quote(Cell(column, block)))];

    private string Cell(string column, int block) =>
        column switch
        {
            "Group" => names[block % names.Length],
            "Counts" => $"{random.Next(4)}",
            _ => (30 * random.NextDouble()).ToString(format, CultureInfo.InvariantCulture).Replace(".", mark),
        };

    private string Quote(string cell) =>
        quotesAll || cell.AsSpan().ContainsAny(delimiter, '"') ? $"\"{cell.Replace("\"", "\"\"")}\"" : cell;
}
