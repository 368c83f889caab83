using System.Collections;
using System.Management.Automation;
using System.Management.Automation.Language;
using PoissonStats.Models.Expressions;

namespace PoissonStats.Binding;

/// <summary>Completes the last component of a model expression, or the name of one of its parameters.</summary>
internal sealed class ModelCompleter : IArgumentCompleter
{
    /// <inheritdoc/>
    public IEnumerable<CompletionResult> CompleteArgument(
        string commandName,
        string parameterName,
        string wordToComplete,
        CommandAst commandAst,
        IDictionary fakeBoundParameters
    )
    {
        string typed = wordToComplete.Trim('\'', '"');
        if (parameterName == "Global")
        {
            string expression = fakeBoundParameters["Expression"]?.ToString() ?? "";
            return Parameters(expression)
                .Where(name => name.StartsWith(typed, StringComparison.OrdinalIgnoreCase))
                .Select(name => new CompletionResult(name));
        }

        int start = typed.LastIndexOfAny(['+', '*', '(', ' ']) + 1;
        return CountModel
            .All()
            .Where(model => model.Name.StartsWith(typed[start..], StringComparison.OrdinalIgnoreCase))
            .Select(model => Completion(typed[..start], model));
    }

    private static CompletionResult Completion(string before, CountModel model)
    {
        string escaped = CodeGeneration.EscapeSingleQuotedStringContent(before);
        string text = before.Length == 0 ? model.Name : $"'{escaped}{model.Name}'";
        return new CompletionResult(text, model.Name, CompletionResultType.ParameterValue, model.Formula);
    }

    private static string[] Parameters(string expression)
    {
        try
        {
            return new ModelExpression(expression).Names;
        }
        catch (ArgumentException)
        {
            // An expression that is still being typed has no parameters to offer.
            return [];
        }
    }
}
