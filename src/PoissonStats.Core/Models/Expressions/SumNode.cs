using PoissonStats.Numerics;

namespace PoissonStats.Models.Expressions;

internal sealed class SumNode(ModelNode[] terms) : ModelNode
{
    public override ParameterDefinition[] Parameters { get; } = [.. terms.SelectMany(term => term.Parameters)];

    protected override bool HasDerivatives => true;

    protected override void Compute(ModelGrid grid, ReadOnlySpan<double> p, ModelBuffers output)
    {
        using ModelBuffers part = output.RentValues();
        output.Values.Clear();
        int first = 0;
        foreach (ModelNode term in terms)
        {
            term.Evaluate(grid, p.Slice(first, term.Parameters.Length), part.From(first));
            Spans.AddScaled(output.Values, 1, part.Values);
            first += term.Parameters.Length;
        }
    }
}
