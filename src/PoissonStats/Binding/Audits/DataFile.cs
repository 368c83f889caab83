using System.Management.Automation.Language;
using PoissonStats.Common;
using PoissonStats.Formats;
using PoissonStats.Formats.Tables;

namespace PoissonStats.Binding.Audits;

/// <summary>A key of a hashtable in a data file, with the syntax of its value.</summary>
internal sealed record DataEntry(string Key, int Line, StatementAst Value);

/// <summary>A .psd1 file, parsed and never run, that knows the line of everything in it.</summary>
internal sealed class DataFile
{
    private const int MaxBytes = 4 << 20;

    private readonly string path;

    public DataFile(string path)
    {
        this.path = path;
        ScriptBlockAst script = Parser.ParseInput(ReadText(), out _, out ParseError[] errors);
        if (errors is [var error, ..])
        {
            throw Fault(error.Extent.StartLineNumber, error.Message);
        }

        bool isPlain =
            script is { ParamBlock: null, BeginBlock: null, ProcessBlock: null, EndBlock.Statements.Count: 1 };
        Root =
            isPlain && Expression(script.EndBlock.Statements[0]) is HashtableAst table
                ? table
                : throw Fault(
                    1,
                    "the file must hold one hashtable, as in @{ Rules = @( @{ Expression = 'powerlaw' } ) }."
                );
    }

    public HashtableAst Root { get; }

    /// <summary>The entries of a hashtable, each under the known spelling of its key.</summary>
    public DataEntry[] Entries(HashtableAst table, string[] known)
    {
        static string Meant(string typed) => typed.ToUpperInvariant() is "MODEL" or "MODELS" ? "Expression" : typed;

        DataEntry Entry(ExpressionAst key, StatementAst value)
        {
            string typed = (key as StringConstantExpressionAst)?.Value ?? key.Extent.Text;
            int line = key.Extent.StartLineNumber;
            return Array.Find(known, name => name.Equals(typed, StringComparison.OrdinalIgnoreCase)) is { } name
                ? new(name, line, value)
                : throw Fault(line, $"there is no key '{typed}'. {Spelling.Advice(Meant(typed), known)}");
        }

        return [.. table.KeyValuePairs.Select(pair => Entry(pair.Item1, pair.Item2))];
    }

    /// <summary>A value that is a hashtable, or a list of them.</summary>
    public IEnumerable<HashtableAst> Tables(Ast value) =>
        (value is StatementAst statement ? Expression(statement) : value) switch
        {
            HashtableAst table => [table],
            ArrayLiteralAst list => list.Elements.SelectMany(Tables),
            ArrayExpressionAst list => list.SubExpression.Statements.SelectMany(Tables),
            _ => throw Fault(value.Extent.StartLineNumber, "a hashtable is needed here, as in @{ Path = '*.pha' }."),
        };

    public object ValueOf(DataEntry entry)
    {
        try
        {
            // A script block counts as a constant, but is no data.
            bool isCode = entry.Value.Find(node => node is ScriptBlockExpressionAst, true) is not null;
            object? value = isCode ? throw new InvalidOperationException() : entry.Value.SafeGetValue();
            return value is null or "" or object[] { Length: 0 }
                ? throw Fault(entry.Line, $"{entry.Key} is empty. Give it a value, or leave it out.")
                : value;
        }
        catch (InvalidOperationException)
        {
            throw Fault(
                entry.Line,
                $"{entry.Key} must be a constant. The file is never run: put text in single quotes."
            );
        }
    }

    public string[] Texts(DataEntry entry)
    {
        object value = ValueOf(entry);
        object?[] items = value as object?[] ?? [value];
        return items.All(item => item is string { Length: > 0 })
            ? [.. items.Cast<string>()]
            : throw Fault(entry.Line, $"{entry.Key} must be text in quotes.");
    }

    public string Text(DataEntry entry) =>
        Texts(entry) is [var only] ? only : throw Fault(entry.Line, $"{entry.Key} must be one text, and not a list.");

    public bool Switch(DataEntry entry) =>
        ValueOf(entry) as bool? ?? throw Fault(entry.Line, $"{entry.Key} must be $true or $false.");

    public CountDataException Fault(int line, string cause) => new("BadRules", $"{path}, line {line}: {cause}");

    private static ExpressionAst? Expression(StatementAst statement) => (statement as PipelineAst)?.GetPureExpression();

    private string ReadText()
    {
        using Stream stream = InputFile.Open(path);
        if (stream.Length > MaxBytes)
        {
            throw new CountDataException("BeyondLimit", $"{path}: a data file may have at most {MaxBytes >> 20} MB.");
        }

        return TextFile.Decode(stream, path, file =>
        {
            stream.Position = 0;
            using var reader = new StreamReader(stream, file.Encoding, leaveOpen: true);
            return reader.ReadToEnd();
        });
    }
}
