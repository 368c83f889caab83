namespace PoissonStats.Tests;

/// <summary>Kinds of model that the catalog lacks plug in as they are. Expected values are closed forms.</summary>
public class ModelNodeTests
{
    private static readonly ModelGrid Grid = new([1, 2, 3, 5, 8], [2, 3, 5, 8, 9]);

    [Fact]
    public void AComponentWithoutDerivativesGetsThemFromDifferences()
    {
        var model = new ModelExpression("constant*ramp + powerlaw", [.. Catalog.Components, new Ramp()]);
        double[][] evaluated = FitCases.Evaluate(model.Root, Grid, [2, 1e-12, 0.5, 0, 2, 1]);

        // In the bin from 3 to 5 the ramp is 2 × Norm × exp(4 × Slope).
        Near.Relative(2e-12 * Math.Exp(2), evaluated[1][2], 1e-14);
        Near.Relative(4 * Math.Exp(2), evaluated[2][2], 1e-9);
        Near.Relative(16e-12 * Math.Exp(2), evaluated[3][2], 1e-9);
    }

    [Fact]
    public void ANodeCanEvaluateItsOperandOnAnotherGrid()
    {
        double[][] evaluated = FitCases.Evaluate(new Doubled(new PowerLaw()), Grid, [3, 2, 1]);

        // ∫3/E² from 6 to 10, and its derivative by the index, −∫3 ln E/E².
        Near.Relative(0.2, evaluated[0][2], 1e-13);
        Near.Relative(3 * (((1 + Math.Log(10)) / 10) - ((1 + Math.Log(6)) / 6)), evaluated[2][2], 1e-8);
    }

    private sealed class Ramp()
        : Component("ramp", "", ParameterDefinition.Norm, new("Slope", ParameterKind.Correction))
    {
        protected override void Compute(ModelGrid grid, ReadOnlySpan<double> p, ModelBuffers output)
        {
            for (int i = 0; i < grid.Length; i++)
            {
                output.Values[i] = p[0] * grid[i].Width * Math.Exp(p[1] * grid[i].Center);
            }
        }
    }

    private sealed class Doubled(ModelNode operand) : ModelNode
    {
        public override ParameterDefinition[] Parameters => operand.Parameters;

        protected override void Compute(ModelGrid grid, ReadOnlySpan<double> p, ModelBuffers output)
        {
            ModelGrid wider = grid.Cached(static own => new ModelGrid(
                own.Map(bin => 2 * bin.Low),
                own.Map(bin => 2 * bin.High)
            ));
            using ModelBuffers photons = ModelBuffers.Rent(wider, []);
            operand.Evaluate(wider, p, photons);
            photons.Values.CopyTo(output.Values);
        }
    }
}
