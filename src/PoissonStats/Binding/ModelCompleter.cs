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
            return Parameters(fakeBoundParameters["Expression"]?.ToString() ?? "")
                .Where(name => name.StartsWith(typed, StringComparison.OrdinalIgnoreCase))
                .Select(name => new CompletionResult(name));
        }

        string before = typed[..(typed.LastIndexOfAny(['+', '*', '(', ' ']) + 1)];
        return CountModel
            .All()
            .Where(model => model.Name.StartsWith(typed[before.Length..], StringComparison.OrdinalIgnoreCase))
            .Select(model => new CompletionResult(
                before.Length == 0
                    ? model.Name
                    : $"'{CodeGeneration.EscapeSingleQuotedStringContent(before)}{model.Name}'",
                model.Name,
                CompletionResultType.ParameterValue,
                model.Formula
            ));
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
