using PoissonStats.Common;
using PoissonStats.Models.Additive;
using PoissonStats.Models.Multiplicative;

namespace PoissonStats.Models.Expressions;

/// <summary>Reads a sum of products of components, and checks that it is a density.</summary>
internal sealed class ModelParser(string text, Component[] catalog)
{
    private const int MaxComponents = 32;

    private readonly ExpressionScanner scanner = new(text);
    private readonly List<ModelTerm> terms = [];

    public (ModelNode Root, List<ModelTerm> Terms) Parse()
    {
        Syntax root = ParseSum();
        scanner.RequireEnd("'+' or '*'");
        RequireDensity(root);
        return (Build(root), terms);
    }

    private Syntax ParseSum() => ParseList('+', () => ParseList('*', ParseOperand));

    private Syntax ParseList(char symbol, Func<Syntax> parse)
    {
        List<Syntax> children = [parse()];
        while (scanner.Take(symbol))
        {
            children.Add(parse());
        }

        return children.Count == 1 ? children[0] : new Branch(symbol == '*', children);
    }

    private Syntax ParseOperand()
    {
        if (scanner.Take('('))
        {
            return scanner.Bracketed(ParseSum);
        }

        int at = scanner.Position;
        string name = scanner.TakeName() ?? throw scanner.Expected("a component or '('");
        string stem = name.TrimEnd("0123456789".ToCharArray());
        Component component = Array.Find(catalog, known => ModelExpression.Same(known.Name, stem))
            ?? throw Unknown(name, at);
        int number = terms.Count(term => term.Component == component) + 1;
        string label = number == 1 ? component.Name : $"{component.Name}{number}";
        if (stem != name && !ModelExpression.Same(name, label))
        {
            throw scanner.Error(
                $"components of a kind are numbered in the order written, so this one is '{label}'.",
                at
            );
        }

        if (terms.Count == MaxComponents)
        {
            throw scanner.Error($"a model may have at most {MaxComponents} components.", at);
        }

        terms.Add(new(component, label, terms.Count == 0 ? 0 : terms[^1].End));
        return new Leaf(terms.Count - 1, at);
    }

    private ArgumentException Unknown(string name, int at)
    {
        string advice = name.Contains('.')
            ? "If this is a file, give the expression first and the file after it."
            : Spelling.Advice(name, catalog.Select(known => known.Name));
        return scanner.Error($"there is no component '{name}'. {advice}", at);
    }

    // Every term of a sum must be a density, and a product must hold exactly one.
    private void RequireDensity(Syntax syntax)
    {
        switch (syntax)
        {
            case Leaf leaf when CanBeFlat(leaf):
                terms[leaf.Term] = terms[leaf.Term] with { Component = new FlatDensity() };
                break;
            case Leaf leaf when !HasDensity(leaf):
                string label = terms[leaf.Term].Label;
                throw scanner.Error(
                    $"'{label}' is a factor, and needs an additive component to multiply, as in '{label}*powerlaw'.",
                    leaf.At
                );
            case Branch { IsProduct: true } product:
                RequireDensity(DensityOf(product));
                break;
            case Branch sum:
                sum.Children.ForEach(RequireDensity);
                break;
        }
    }

    private Syntax DensityOf(Branch product) =>
        product.Children.FindAll(HasDensity) switch
        {
            [] => product.Children.Find(CanBeFlat) ?? product.Children[0],
            [var only] => only,
            [_, var second, ..] => throw scanner.Error(
                "two additive components cannot be multiplied. Add them with '+'.",
                second.At
            ),
        };

    private bool HasDensity(Syntax syntax) =>
        syntax is Branch branch
            ? branch.Children.Exists(HasDensity)
            : ComponentOf(syntax).Kind == ComponentKind.Additive;

    private bool CanBeFlat(Syntax syntax) =>
        syntax switch
        {
            Branch { IsProduct: true } product => product.Children.Exists(CanBeFlat),
            Branch sum => sum.Children.TrueForAll(CanBeFlat),
            _ => ComponentOf(syntax) is ConstantFactor,
        };

    private ModelNode Build(Syntax syntax) =>
        syntax switch
        {
            Branch { IsProduct: true } product => new ProductNode([.. product.Children.Select(Build)]),
            Branch sum => new SumNode([.. sum.Children.Select(Build)]),
            _ => ComponentOf(syntax),
        };

    private Component ComponentOf(Syntax leaf) => terms[((Leaf)leaf).Term].Component;

    private abstract record Syntax(int At);

    private sealed record Leaf(int Term, int At) : Syntax(At);

    private sealed record Branch(bool IsProduct, List<Syntax> Children) : Syntax(Children[0].At);
}
