namespace PoissonStats.Models;

/// <summary>A model or a part of one: a component, or a sum or product of nodes.</summary>
internal abstract class ModelNode
{
    // About the cube root of a double's precision, which balances rounding against the curvature left out.
    private const double RelativeStep = 6e-6;

    /// <summary>The parameters, in the order of the values that it is given.</summary>
    public abstract ParameterDefinition[] Parameters { get; }

    /// <summary>
    /// Whether <see cref="Compute"/> writes the derivatives. If not, they are taken from differences.
    /// </summary>
    protected virtual bool HasDerivatives => false;

    /// <summary>Writes the value in every bin of the grid, and the derivatives that the output wants.</summary>
    public void Evaluate(ModelGrid grid, ReadOnlySpan<double> p, ModelBuffers output)
    {
        Compute(grid, p, output);
        for (int j = 0; !HasDerivatives && j < p.Length; j++)
        {
            if (output.Wants(j))
            {
                Differentiate(grid, p, j, output.Derivative(j));
            }
        }
    }

    protected abstract void Compute(ModelGrid grid, ReadOnlySpan<double> p, ModelBuffers output);

    // A central difference, or a forward one where the formula has no meaning below the value.
    private void Differentiate(ModelGrid grid, ReadOnlySpan<double> p, int j, Span<double> derivative)
    {
        double size = Parameters[j].IsGeometric && p[j] > 0 ? p[j] : Math.Max(Math.Abs(p[j]), 1e-3);
        double above = p[j] + (RelativeStep * size);
        double below = p[j] - (RelativeStep * size);
        below = Parameters[j].IsDefinedAt(below) ? below : p[j];

        using ModelBuffers shifted = ModelBuffers.Rent(grid, []);
        double[] moved = [.. p];
        moved[j] = above;
        Compute(grid, moved, shifted);
        shifted.Values.CopyTo(derivative);

        moved[j] = below;
        Compute(grid, moved, shifted);
        for (int i = 0; i < derivative.Length; i++)
        {
            derivative[i] = (derivative[i] - shifted.Values[i]) / (above - below);
        }
    }
}
