namespace PoissonStats.Models.Expressions;

/// <summary>A component in an expression, whose parameters run from First up to, but without, End.</summary>
internal sealed record ModelTerm(Component Component, string Label, int First)
{
    public int End => First + Component.Parameters.Length;
}

/// <summary>A parsed model, with its parameters numbered in the order written.</summary>
internal sealed class ModelExpression
{
    public ModelExpression(string text)
        : this(text, Catalog.Components) { }

    public ModelExpression(string text, Component[] catalog)
    {
        (Root, Terms) = new ModelParser(text, catalog).Parse();
        Names = [.. Terms.SelectMany(term => term.Component.Parameters, (term, own) => $"{term.Label}.{own.Name}")];
    }

    public ModelNode Root { get; }

    public List<ModelTerm> Terms { get; }

    public ParameterDefinition[] Parameters => Root.Parameters;

    public string[] Names { get; }

    /// <summary>Returns the number of the parameter with this name or alias, or −1.</summary>
    public int Find(string name)
    {
        if (name.Split('.') is not [string label, string own] || Terms.Find(t => Same(t.Label, label)) is not { } term)
        {
            return -1;
        }

        int index = Array.FindIndex(term.Component.Parameters, p => Same(p.Name, own) || Same(p.Alias, own));
        return index < 0 ? -1 : term.First + index;
    }

    public static bool Same(string? a, string b) => string.Equals(a, b, StringComparison.OrdinalIgnoreCase);
}
