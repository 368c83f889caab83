namespace PoissonStats;

/// <summary>What the statistics need to know of the fit that gave a dataset's model.</summary>
/// <param name="FreeParameters">The number of fitted parameters.</param>
/// <param name="LogGradient">X: for each parameter that is neither frozen nor at a limit, ∂ln μ/∂θ in every bin.</param>
internal record FitContext(int FreeParameters, double[][] LogGradient);
