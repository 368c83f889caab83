using System.Globalization;
using System.Text.RegularExpressions;
using PoissonStats.Common;
using PoissonStats.Formats.Tables;
using static PoissonStats.Common.Text;

namespace PoissonStats.Formats.Qdp;

/// <summary>The syntax of QDP (Tennant 1991, NASA TM-4301).</summary>
internal sealed partial class QdpParser(LineReader lines)
{
    public const int MaxRows = 2_000_000;

    private const int MaxWidth = 1000;
    private const string Separators = " \t,\u00A0";

    private readonly int[] errorColumns = new int[3];
    private readonly List<QdpBlock> blocks = [];
    private readonly List<double> row = [];
    private QdpBlock? block;
    private int rowLine;
    private int rows;
    private int gap;

    // The rows of NO that part two datasets. Without a SKIP command it is one, as XSPEC and SPEX mean it.
    private int partingGap = 1;

    public static bool IsQdp(IEnumerable<string> head) => head.Any(line => ReadCommand().IsMatch(line));

    public List<QdpBlock> Parse()
    {
        while (lines.Read(out var line))
        {
            line = WithoutComment(line).Trim();
            bool ignored = line is [] or ['@' or '$', ..] || TableRows.IsComment(line);
            if (ignored || (row.Count == 0 && TryCommand(line)))
            {
                continue;
            }

            if (row.Count == 0)
            {
                rowLine = lines.Number;
            }

            bool continues = line[^1] == '-';
            AddCells(continues ? line[..^1] : line);
            if (!continues)
            {
                EndRow();
            }
        }

        if (row.Count > 0)
        {
            throw Fault("TruncatedFile", $"the file ends in a line that continues. Write it again.");
        }

        return Joined();
    }

    [GeneratedRegex(
        @"^SK(I|IP)?\s+((?<off>OFF?)|(?<double>D[A-Z]*)|ON|S[A-Z]*)\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex SkipCommand();

    [GeneratedRegex(
        @"^\s*READ?\s+(?<kind>[ST])(E|ER|ERR)?\b[\s,]*((?<vector>[0-9]{1,6})\b[\s,]*)*",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex ReadCommand();

    private static bool IsMissing(ReadOnlySpan<char> cell) => cell.Equals("NO", StringComparison.OrdinalIgnoreCase);

    private static ReadOnlySpan<char> WithoutComment(ReadOnlySpan<char> line)
    {
        int comment = line.IndexOf('!');
        return comment < 0 ? line : line[..comment];
    }

    // SKIP is a command to the plot, so it holds for the whole file wherever it stands.
    private List<QdpBlock> Joined()
    {
        List<QdpBlock> joined = [];
        foreach (QdpBlock next in blocks)
        {
            if (joined is [.., var last] && next.Gap > 0 && next.Gap < partingGap && next.IsLaidOutAs(last))
            {
                last.Append(next);
            }
            else
            {
                joined.Add(next);
            }
        }

        return joined;
    }

    private bool TryCommand(ReadOnlySpan<char> line)
    {
        if (!char.IsAsciiLetter(line[0]))
        {
            return false;
        }

        string text = line.ToString();
        if (IsRow(text))
        {
            return false;
        }

        if (ReadCommand().Match(text) is { Success: true } command)
        {
            block = null;
            SetErrorColumns(command);
        }

        if (SkipCommand().Match(text) is { Success: true } skip)
        {
            int rowsOfNo = skip.Groups["double"].Success ? 2 : 1;
            partingGap = skip.Groups["off"].Success ? int.MaxValue : rowsOfNo;
        }

        return true;
    }

    private bool IsRow(string text)
    {
        string[] words = text.Split([' ', '\t', ','], StringSplitOptions.RemoveEmptyEntries);
        if (IsMissing(words[0]) || words[0].ToUpperInvariant() is "NAN" or "INF")
        {
            return true;
        }

        // A word in the place of x among numbers is a damaged row, not a command.
        bool wideEnough = block is not null && words.Length > 3 && words.Length >= block.Width;
        return wideEnough && words.Skip(1).All(NumberText.IsNumber);
    }

    private void SetErrorColumns(Match command)
    {
        bool symmetric = command.Groups["kind"].Value is "S" or "s";
        foreach (Capture capture in command.Groups["vector"].Captures)
        {
            int vector = int.Parse(capture.Value, CultureInfo.InvariantCulture);
            if (vector is >= 1 and <= 3)
            {
                errorColumns[vector - 1] = symmetric ? 1 : 2;
            }
        }
    }

    private void AddCells(ReadOnlySpan<char> rest)
    {
        int commas = rest.Count(',');
        int before = row.Count;
        rest = rest.TrimStart(Separators);
        while (!rest.IsEmpty)
        {
            int end = rest.IndexOfAny(Separators);
            ReadOnlySpan<char> cell = end < 0 ? rest : rest[..end];
            rest = rest[cell.Length..].TrimStart(Separators);
            row.Add(ParseCell(cell));
            if (row.Count > MaxWidth)
            {
                throw Fault("LineTooLong", $"the row has more than {MaxWidth} numbers. Write one bin on each row.");
            }
        }

        int gaps = row.Count - before - 1;
        if (commas > 0 && commas < gaps)
        {
            throw Fault(
                "AmbiguousNumber",
                $"commas part only some of the numbers, so they may be decimal commas. QDP needs decimal points."
            );
        }
    }

    private double ParseCell(ReadOnlySpan<char> cell)
    {
        if (IsMissing(cell))
        {
            return double.NaN;
        }

        if (!NumberText.TryParse(cell, '.', out double value))
        {
            throw Fault(
                "NotANumber",
                $"'{NumberText.Excerpt(cell)}' is not a finite number. Correct it, or write NO for a missing value."
            );
        }

        return value;
    }

    private void EndRow()
    {
        if (row.TrueForAll(double.IsNaN))
        {
            block = null;
            gap++;
            row.Clear();
            return;
        }

        if (block is null)
        {
            if (blocks.Count >= DatasetLabels.MaxDatasets)
            {
                throw DatasetLabels.TooMany(lines.Path);
            }

            block = new QdpBlock([.. errorColumns], row.Count) { Gap = gap };
            blocks.Add(block);
            gap = 0;
        }

        if (row.Count != block.Width)
        {
            throw Fault(
                "RaggedRow",
                $"the row has {Plural.Of(row.Count, "number")}, but line {block.Lines[0]} has {block.Width}. "
                    + $"Complete it, with NO for a missing value."
            );
        }

        rows++;
        if (rows > MaxRows)
        {
            throw Fault("TooManyRows", $"there are more than {MaxRows} rows. Rebin the data, or save them as a table.");
        }

        for (int i = 0; i < block.Columns.Length; i++)
        {
            block.Columns[i].Add(row[i]);
        }

        block.Lines.Add(rowLine);
        row.Clear();
    }

    private CountDataException Fault(string id, InvariantText cause) =>
        new(id, $"{lines.Path}, line {lines.Number}: {Invariant(cause)}");
}
