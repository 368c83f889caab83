using System.Globalization;
using System.Text.RegularExpressions;
using PoissonStats.Common;
using PoissonStats.Formats.Tables;
using static PoissonStats.Common.Text;

namespace PoissonStats.Formats.Qdp;

/// <summary>The rows between two NO lines. A missing value is NaN.</summary>
/// <param name="ErrorColumns">The number of error columns after each of the first three vectors.</param>
/// <param name="Width">The number of cells in each row.</param>
internal sealed record QdpBlock(int[] ErrorColumns, int Width)
{
    /// <summary>
    /// The first cells of each row, column by column: enough for x, the data and the model with all their errors.
    /// </summary>
    public List<double>[] Columns { get; } =
    [.. Enumerable.Range(0, Math.Min(Width, 3 + ErrorColumns[0] + ErrorColumns[1])).Select(_ => new List<double>())];

    public List<int> Lines { get; } = [];
}

/// <summary>The syntax of QDP (Tennant 1991, NASA TM-4301).</summary>
internal sealed partial class QdpParser(LineReader lines)
{
    public const int MaxRows = 2_000_000;

    private const int MaxWidth = 1000;

    private readonly int[] errorColumns = new int[3];
    private readonly List<QdpBlock> blocks = [];
    private readonly List<double> row = [];
    private QdpBlock? block;
    private int rowLine,
        rows;

    public static bool IsQdp(IEnumerable<string> head) => head.Any(line => ReadCommand().IsMatch(line));

    public List<QdpBlock> Parse()
    {
        while (lines.Read(out var line))
        {
            line = (line.IndexOf('!') is >= 0 and int comment ? line[..comment] : line).Trim();
            if (line is [] or ['@' or '$', ..] || TableRows.IsComment(line) || (row.Count == 0 && TryCommand(line)))
            {
                continue;
            }

            rowLine = row.Count == 0 ? lines.Number : rowLine;
            bool continues = line[^1] == '-';
            AddCells(continues ? line[..^1] : line);
            if (!continues)
            {
                EndRow();
            }
        }

        return row.Count == 0
            ? blocks
            : throw Fault("TruncatedFile", $"the file ends in a line that continues. Write it again.");
    }

    [GeneratedRegex(
        @"^\s*READ?\s+(?<kind>[ST])(E|ER|ERR)?\b[\s,]*((?<vector>[0-9]{1,6})\b[\s,]*)*",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex ReadCommand();

    private static bool IsMissing(ReadOnlySpan<char> cell) => cell.Equals("NO", StringComparison.OrdinalIgnoreCase);

    private bool TryCommand(ReadOnlySpan<char> line)
    {
        if (!char.IsAsciiLetter(line[0]))
        {
            return false;
        }

        string text = line.ToString();
        string[] words = text.Split([' ', '\t', ','], StringSplitOptions.RemoveEmptyEntries);

        // A word in the place of x among numbers is a damaged row, not a command.
        if (
            IsMissing(words[0])
            || words[0].ToUpperInvariant() is "NAN" or "INF"
            || (
                words.Length > 3
                && words.Length >= (block?.Width ?? int.MaxValue)
                && words.Skip(1).All(NumberText.IsNumber)
            )
        )
        {
            return false;
        }

        if (ReadCommand().Match(text) is { Success: true } command)
        {
            block = null;
            foreach (Capture capture in command.Groups["vector"].Captures)
            {
                if (int.Parse(capture.Value, CultureInfo.InvariantCulture) is >= 1 and <= 3 and int vector)
                {
                    errorColumns[vector - 1] = command.Groups["kind"].Value is "S" or "s" ? 1 : 2;
                }
            }
        }

        return true;
    }

    private void AddCells(ReadOnlySpan<char> rest)
    {
        int commas = rest.Count(','),
            before = row.Count;
        while ((rest = rest.TrimStart(" \t,\u00A0")).Length > 0)
        {
            var cell = rest.IndexOfAny(" \t,\u00A0") is >= 0 and int end ? rest[..end] : rest;
            rest = rest[cell.Length..];
            row.Add(
                IsMissing(cell) ? double.NaN
                : NumberText.TryParse(cell, '.', out double value) ? value
                : throw Fault(
                    "NotANumber",
                    $"'{NumberText.Excerpt(cell)}' is not a finite number. Correct it, or write NO for a missing value."
                )
            );
            if (row.Count > MaxWidth)
            {
                throw Fault("LineTooLong", $"the row has more than {MaxWidth} numbers. Write one bin on each row.");
            }
        }

        if (commas > 0 && commas < row.Count - before - 1)
        {
            throw Fault(
                "AmbiguousNumber",
                $"commas part only some of the numbers, so they may be decimal commas. QDP needs decimal points."
            );
        }
    }

    private void EndRow()
    {
        if (row.TrueForAll(double.IsNaN))
        {
            block = null;
            row.Clear();
            return;
        }

        if (block is null)
        {
            block =
                blocks.Count < DatasetLabels.MaxDatasets
                    ? new QdpBlock([.. errorColumns], row.Count)
                    : throw DatasetLabels.TooMany(lines.Path);
            blocks.Add(block);
        }

        if (row.Count != block.Width)
        {
            throw Fault(
                "RaggedRow",
                $"the row has {Plural.Of(row.Count, "number")}, but line {block.Lines[0]} has {block.Width}. "
                    + $"Complete it, with NO for a missing value."
            );
        }

        if (++rows > MaxRows)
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
