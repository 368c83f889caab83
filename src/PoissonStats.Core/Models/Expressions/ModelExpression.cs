namespace PoissonStats.Models.Expressions;

/// <summary>A component in an expression, whose parameters run from First up to, but without, End.</summary>
internal sealed record ModelTerm(Component Component, string Label, int First)
{
    public int End => First + Component.Parameters.Length;

    public IEnumerable<int> Slots => Enumerable.Range(First, Component.Parameters.Length);

    /// <summary>The slot of a line's or an edge's strength.</summary>
    public int Strength => First + Array.FindIndex(Component.Parameters, parameter => parameter.IsStrength);

    public bool Holds(int slot) => slot >= First && slot < End;

    /// <summary>The slot of its first parameter of a kind, or −1.</summary>
    public int SlotOf(ParameterKind kind)
    {
        int index = Array.FindIndex(Component.Parameters, parameter => parameter.Kind == kind);
        return index < 0 ? -1 : First + index;
    }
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
        IsRugged = AreRugged(Terms);
    }

    public ModelNode Root { get; }

    public List<ModelTerm> Terms { get; }

    public ParameterDefinition[] Parameters => Root.Parameters;

    public string[] Names { get; }

    public bool IsRugged { get; }

    /// <summary>Whether a fit may have several minima: with more than one density, or a line, edge or break.</summary>
    public static bool AreRugged(List<ModelTerm> terms) =>
        terms.Count(term => term.Component.Kind == ComponentKind.Additive) > 1
        || terms.Exists(term => term.SlotOf(ParameterKind.Position) >= 0);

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
