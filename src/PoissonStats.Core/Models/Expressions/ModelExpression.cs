using System.Numerics;
using PoissonStats.Common;
using PoissonStats.Models.Additive;
using PoissonStats.Models.Multiplicative;

namespace PoissonStats.Models.Expressions;

/// <summary>A parsed sum of products of components, with its parameters numbered in the order written.</summary>
internal sealed class ModelExpression
{
    public const int MaxComponents = 32;
    private readonly ExpressionScanner scanner;
    private readonly Node root;

    public ModelExpression(string text)
    {
        scanner = new ExpressionScanner(text);
        root = ParseSum();
        scanner.RequireEnd("'+' or '*'");
        RequireDensity(root);
        Specs = [.. Terms.SelectMany(term => term.Component.Parameters)];
        Names =
        [
            .. Terms.SelectMany(term =>
                term.Component.Parameters.Select(parameter => $"{term.Label}.{parameter.Name}")
            ),
        ];
    }

    public List<Term> Terms { get; } = [];

    public ParameterDefinition[] Specs { get; }

    public string[] Names { get; }

    /// <summary>Returns the number of the parameter with this name or alias, or −1.</summary>
    public int Find(string name)
    {
        string[] parts = name.Split('.');
        Term? term = parts.Length == 2 ? Terms.Find(term => Same(term.Label, parts[0])) : null;
        int index = term is null
            ? -1
            : Array.FindIndex(term.Component.Parameters, parameter =>
                Same(parameter.Name, parts[1]) || Same(parameter.Alias, parts[1])
            );
        return index < 0 ? -1 : term!.First + index;
    }

    /// <summary>Returns the model in each bin, and sets its derivative by every parameter.</summary>
    public Vector<double> Evaluate(in ModelBins bins, ReadOnlySpan<double> values, Span<Vector<double>> derivatives) =>
        root.Evaluate(bins, values, derivatives);

    private static bool Same(string? a, string b) => string.Equals(a, b, StringComparison.OrdinalIgnoreCase);

    private static bool HasDensity(Node node) =>
        node is Term term ? !term.Component.IsFactor : ((Branch)node).Children.Exists(HasDensity);

    private static bool CanBeFlat(Node node) =>
        node switch
        {
            Branch { IsProduct: true } product => product.Children.Exists(CanBeFlat),
            Branch sum => sum.Children.TrueForAll(CanBeFlat),
            _ => ((Term)node).Component is ConstantFactor,
        };

    private Node ParseSum() => ParseList('+', () => ParseList('*', ParseOperand));

    private Node ParseList(char symbol, Func<Node> parse)
    {
        List<Node> children = [parse()];
        while (scanner.Take(symbol))
        {
            children.Add(parse());
        }

        return children.Count == 1 ? children[0] : new Branch(symbol == '*', children);
    }

    private Node ParseOperand()
    {
        if (scanner.Take('('))
        {
            return scanner.Bracketed(ParseSum);
        }

        int at = scanner.Position;
        string name = scanner.TakeName() ?? throw scanner.Expected("a component or '('");
        string stem = name.TrimEnd("0123456789".ToCharArray());
        Component component = Array.Find(CountModel.Components, known => Same(known.Name, stem))
            ?? throw scanner.Error(
                $"there is no component '{name}'. "
                    + $"{(name.Contains('.') ? "If this is a file, give the expression first and the file after it." : Spelling.Advice(name, CountModel.Components.Select(known => known.Name)))}",
                at
            );
        int number = Terms.Count(term => term.Component == component) + 1;
        string label = number == 1 ? component.Name : $"{component.Name}{number}";
        if (stem != name && !Same(name, label))
        {
            throw scanner.Error(
                $"components of a kind are numbered in the order written, so this one is '{label}'.",
                at
            );
        }

        Terms.Add(
            Terms.Count < MaxComponents
                ? new Term(component, label, Terms.Count == 0 ? 0 : Terms[^1].End, at)
                : throw scanner.Error($"a model may have at most {MaxComponents} components.", at)
        );
        return Terms[^1];
    }

    // Every term of a sum must be a density, and a product must hold exactly one.
    private void RequireDensity(Node node)
    {
        switch (node)
        {
            case Term { Component: ConstantFactor } flat:
                flat.Component = new FlatDensity();
                break;
            case Term { Component.IsFactor: true } factor:
                throw scanner.Error(
                    $"'{factor.Label}' is a factor, and needs an additive component to multiply, "
                        + $"as in '{factor.Label}*powerlaw'.",
                    factor.At
                );
            case Branch { IsProduct: true } product:
                List<Node> densities = product.Children.FindAll(HasDensity);
                RequireDensity(
                    densities.Count < 2
                        ? densities.FirstOrDefault() ?? product.Children.Find(CanBeFlat) ?? product.Children[0]
                        : throw scanner.Error(
                            "two additive components cannot be multiplied. Add them with '+'.",
                            densities[1].At
                        )
                );
                break;
            case Branch sum:
                sum.Children.ForEach(RequireDensity);
                break;
        }
    }

    /// <summary>A part of the expression, which owns the parameters from First up to, but without, End.</summary>
    internal abstract class Node(int first, int end, int at)
    {
        public int First => first;

        public int End => end;

        public int At => at;

        public abstract Vector<double> Evaluate(
            in ModelBins bins,
            ReadOnlySpan<double> values,
            Span<Vector<double>> derivatives
        );
    }

    internal sealed class Term(Component component, string label, int first, int at)
        : Node(first, first + component.Parameters.Length, at)
    {
        public Component Component { get; set; } = component;

        public string Label => label;

        public override Vector<double> Evaluate(
            in ModelBins bins,
            ReadOnlySpan<double> values,
            Span<Vector<double>> derivatives
        ) => Component.Evaluate(bins, values[First..End], derivatives[First..End]);
    }

    private sealed class Branch(bool isProduct, List<Node> children)
        : Node(children[0].First, children[^1].End, children[0].At)
    {
        public bool IsProduct => isProduct;

        public List<Node> Children { get; } = children;

        public override Vector<double> Evaluate(
            in ModelBins bins,
            ReadOnlySpan<double> values,
            Span<Vector<double>> derivatives
        )
        {
            Vector<double> total = new(isProduct ? 1.0 : 0.0);
            foreach (Node child in Children)
            {
                Vector<double> value = child.Evaluate(bins, values, derivatives);
                for (int j = First; isProduct && j < child.End; j++)
                {
                    derivatives[j] *= j < child.First ? value : total;
                }

                total = isProduct ? total * value : total + value;
            }

            return total;
        }
    }
}
