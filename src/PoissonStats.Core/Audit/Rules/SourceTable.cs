using PoissonStats.Common;
using PoissonStats.Formats;
using PoissonStats.Formats.Tables;

namespace PoissonStats.Audit.Rules;

/// <summary>Values to freeze for each source: a column Object or Path, and one for each parameter.</summary>
internal sealed class SourceTable
{
    private const int MaxRows = 1_000_000;
    private const string ByObject = "Object";
    private const string ByPath = "Path";

    private readonly bool isByPath;
    private readonly int headerLine;
    private readonly string[] parameters;
    private readonly Dictionary<string, Row> rows = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<string> patterns = [];

    private SourceTable(TextFile file)
    {
        Path = file.Path;
        (HeadLine header, char delimiter) = FindHeader(file);
        string[] names = DelimitedRows.Split(header.Text, delimiter);
        int key = Array.FindIndex(names, IsKey);
        int[] columns = [.. Enumerable.Range(0, names.Length).Where(c => c != key && names[c].Length > 0)];
        headerLine = header.Line;
        isByPath = names[key].Equals(ByPath, StringComparison.OrdinalIgnoreCase);
        parameters = Array.ConvertAll(columns, c => names[c]);
        if (parameters.Length == 0 || parameters.Distinct(StringComparer.OrdinalIgnoreCase).Count() < parameters.Length)
        {
            throw Fault(headerLine, "it needs one column for each parameter to freeze, such as tbabs.NH.");
        }

        using var table = new DelimitedRows(file, delimiter, headerLine + 1);
        while (table.Read())
        {
            if (!table.IsBlankFrom(0))
            {
                Add(table, key, columns, allowsComma: delimiter != ',');
            }
        }
    }

    public string Path { get; }

    /// <exception cref="CountDataException">The file is at fault, or does not suit the rules' models.</exception>
    public static SourceTable Read(string path, AuditModel[] models)
    {
        using Stream stream = InputFile.Open(path);
        SourceTable table = TextFile.Decode(stream, path, file => new SourceTable(file));
        for (int column = 0; column < table.parameters.Length; column++)
        {
            table.Check(column, models);
        }

        return table;
    }

    /// <summary>The values of a file's source; null if no row is for it. An exact name outranks a pattern.</summary>
    public Dictionary<string, double>? Find(string relativePath, string? source)
    {
        if ((isByPath ? relativePath : source) is not { } name)
        {
            return null;
        }

        string key = Normal(name);
        key = rows.ContainsKey(key) ? key : patterns.Find(pattern => Wildcards.Match(pattern, key)) ?? key;
        return rows.GetValueOrDefault(key)
            ?.Values.Zip(parameters, (value, parameter) => (parameter, value))
            .Where(cell => cell.value is not null)
            .ToDictionary(cell => cell.parameter, cell => cell.value!.Value);
    }

    /// <summary>What to say of a file that has no row, if that leaves a parameter open.</summary>
    public string? Absence(AuditRecipe recipe, string? source)
    {
        string[] open = Array.FindAll(parameters, name => recipe.Models.Any(model => model.LeavesOpen(name)));
        string meant = isByPath || source is null ? "this file" : $"'{source}'";
        return open.Length == 0
            ? null
            : $"{System.IO.Path.GetFileName(Path)} has no row for {meant}, and so no value of "
                + $"{string.Join(", ", open)}.";
    }

    private static bool IsKey(string name) =>
        name.Equals(ByObject, StringComparison.OrdinalIgnoreCase)
        || name.Equals(ByPath, StringComparison.OrdinalIgnoreCase);

    private static (HeadLine Header, char Delimiter) FindHeader(TextFile file)
    {
        var found =
            from line in file.Head()
            from delimiter in ",;\t|"
            where !TableRows.IsComment(line.Text) && line.Text.Contains(delimiter)
            where DelimitedRows.Split(line.Text, delimiter).Count(IsKey) == 1
            select ((HeadLine, char)?)(line, delimiter);
        return found.FirstOrDefault()
            ?? throw new CountDataException(
                "BadRules",
                $"{file.Path}: the sources need a header with either {ByObject} or {ByPath}, and the parameters to "
                    + $"freeze, as in Object,tbabs.NH."
            );
    }

    // 3C 273, 3C_273 and 3C273 are one object.
    private string Normal(string name) =>
        isByPath ? name.Replace('\\', '/') : string.Concat(name.Where(sign => sign != '_' && !char.IsWhiteSpace(sign)));

    private void Add(TableRows table, int key, int[] columns, bool allowsComma)
    {
        string name = table.Text(key).Trim().ToString();
        string? fault = name switch
        {
            "" => "the row names no source.",
            _ when rows.Count == MaxRows => Text.Invariant($"there are more than {MaxRows:N0} sources."),
            _ when !table.IsBlankFrom(Math.Max(key, columns[^1]) + 1) => "the row has more cells than the header.",
            _ when rows.TryGetValue(Normal(name), out Row? first) => $"{name} is on line {first.Line} already.",
            _ => null,
        };
        if (fault is not null)
        {
            throw Fault(table.Line, fault);
        }

        rows[Normal(name)] = new(table.Line, Array.ConvertAll(columns, column => Number(table, column, allowsComma)));
        if (NamePattern.HasWildcards(name))
        {
            patterns.Add(Normal(name));
        }
    }

    private double? Number(TableRows table, int column, bool allowsComma)
    {
        ReadOnlySpan<char> text = table.Text(column).Trim();
        if (text.IsEmpty)
        {
            return null;
        }

        char mark = allowsComma && text.Contains(',') ? ',' : '.';
        return NumberText.TryParse(text, mark, out double value) && double.IsFinite(value)
            ? value
            : throw Fault(table.Line, $"'{NumberText.Excerpt(text)}' is not a number. Leave the cell empty to fit it.");
    }

    // Whatever lies between two values that a model takes, it takes too.
    private void Check(int column, AuditModel[] models)
    {
        string name = parameters[column];
        if (!models.Any(model => model.Has(name)))
        {
            throw Fault(headerLine, $"no model of the rules has a parameter '{name}'.");
        }

        double? Value(Row row) => row.Values[column];
        foreach (Row? row in new[] { rows.Values.MinBy(Value), rows.Values.MaxBy(Value) })
        {
            try
            {
                Dictionary<string, double> frozen = row?.Values[column] is { } value ? new() { [name] = value } : [];
                Array.ForEach(models, model => model.With(frozen));
            }
            catch (ArgumentException fault)
            {
                throw Fault(row!.Line, fault.Message);
            }
        }
    }

    private CountDataException Fault(int line, string cause) => new("BadRules", $"{Path}, line {line}: {cause}");

    private sealed record Row(int Line, double?[] Values);
}
