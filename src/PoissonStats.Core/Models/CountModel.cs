using PoissonStats.Common;
using PoissonStats.Models;

namespace PoissonStats;

/// <summary>A component that a model expression may name.</summary>
public sealed record CountModel
{
    private CountModel(Component component)
    {
        Name = component.Name;
        Kind = component.Kind.ToString();
        Formula = component.Formula;
        Parameters = new ResultList<CountModelParameter>(
            Array.ConvertAll(component.Parameters, parameter => new CountModelParameter(parameter))
        );
    }

    /// <summary>The name to use in an expression.</summary>
    public string Name { get; }

    /// <summary><c>Additive</c> for a density, or <c>Multiplicative</c> for a factor on one.</summary>
    public string Kind { get; }

    /// <summary>The density or factor at energy E.</summary>
    public string Formula { get; }

    /// <summary>The parameters.</summary>
    public IReadOnlyList<CountModelParameter> Parameters { get; }

    /// <summary>Lists every component.</summary>
    public static IReadOnlyList<CountModel> All() =>
        [.. Catalog.Components.Select(component => new CountModel(component))];

    /// <summary>Returns the name.</summary>
    public override string ToString() => Name;
}
