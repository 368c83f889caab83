namespace PoissonStats.Models;

/// <summary>A component whose formula has branches, and so takes one bin at a time.</summary>
internal abstract class BinByBinComponent(string name, string formula, params ParameterDefinition[] parameters)
    : Component(name, formula, parameters)
{
    protected sealed override bool HasDerivatives => true;

    protected sealed override void Compute(ModelGrid grid, ReadOnlySpan<double> p, ModelBuffers output)
    {
        Span<double> values = output.Values;
        Span<double> derivatives = stackalloc double[p.Length];
        Span<int> starts = stackalloc int[p.Length];
        output.LocateDerivatives(starts);
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = InBin(grid[i], p, derivatives);
            for (int j = 0; j < derivatives.Length; j++)
            {
                output.Columns[starts[j] + i] = derivatives[j];
            }
        }
    }

    /// <summary>Returns the value in one bin, and sets its derivative by each parameter.</summary>
    protected abstract double InBin(ModelBin bin, ReadOnlySpan<double> p, Span<double> derivatives);
}
