using PoissonStats.Numerics;

namespace PoissonStats.Models.Expressions;

internal sealed class ProductNode(ModelNode[] factors) : ModelNode
{
    public override ParameterDefinition[] Parameters { get; } = [.. factors.SelectMany(factor => factor.Parameters)];

    protected override bool HasDerivatives => true;

    protected override void Compute(ModelGrid grid, ReadOnlySpan<double> p, ModelBuffers output)
    {
        using ModelBuffers part = output.RentValues();
        int first = factors[0].Parameters.Length;
        factors[0].Evaluate(grid, p[..first], output);
        foreach (ModelNode factor in factors.AsSpan(1))
        {
            int end = first + factor.Parameters.Length;
            factor.Evaluate(grid, p[first..end], part.From(first));

            // (uv)′ = u′v + uv′, with u the product so far.
            for (int j = 0; j < end; j++)
            {
                if (output.Wants(j))
                {
                    Columnwise.Multiply(output.Derivative(j), j < first ? part.Values : output.Values);
                }
            }

            Columnwise.Multiply(output.Values, part.Values);
            first = end;
        }
    }
}
