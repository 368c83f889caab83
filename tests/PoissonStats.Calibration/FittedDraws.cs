namespace PoissonStats.Calibration;

/// <summary>Draws a cell's counts and fits its model to them by maximum likelihood.</summary>
internal sealed class FittedDraws(Scenario cell)
{
    private readonly double[] assumed = cell.Assumed();
    private readonly double[][] gradient = cell.Gradient();
    private readonly SimulationTruth truth = new(new CashLikelihood(new([])), cell.Truth());

    /// <summary>The data with their fitted model and its gradient, or null where the likelihood has no maximum.</summary>
    public CountData? Next(RandomStream random, double[]? means = null)
    {
        CountData draw = (means is null ? truth : truth with { Source = means }).Draw(random, cell.Scatter);
        var fit = new LogLinearFit(assumed, gradient);
        return
            (cell.Parameters == 0 || draw.Counts.AsSpan().ContainsAnyExcept(0.0)) && fit.Fit(new CashLikelihood(draw))
            ? new CountData(draw.Counts) { Model = fit.Means, Fit = new FitContext(cell.Parameters, gradient) }
            : null;
    }
}
