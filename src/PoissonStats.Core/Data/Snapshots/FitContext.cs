namespace PoissonStats.Data.Snapshots;

/// <summary>What the statistics need to know of the fit that gave a dataset's model.</summary>
/// <param name="FreeParameters">The number of fitted parameters.</param>
/// <param name="LogGradient">
/// X: for each parameter that is neither frozen nor at a limit, ∂ln μ/∂θ in every bin.
/// </param>
internal record FitContext(int FreeParameters, double[][] LogGradient)
{
    /// <summary>What every verdict on this fit must say with it.</summary>
    public string? Warning { get; init; }

    /// <summary>Whether the fit minimised the Gaussian χ², and not C or W.</summary>
    public bool ByChi2 { get; init; }

    /// <summary>
    /// The simultaneous fit that the dataset was part of. The members above then cover its group's own parameters.
    /// </summary>
    public JointFitContext? Joint { get; init; }

    public int? GlobalParameters => Joint?.GlobalParameters;

    /// <summary>∂ln μ/∂θ for each global parameter of that fit that is not at a limit.</summary>
    public double[][] GlobalLogGradient { get; init; } = [];

    /// <summary>
    /// Where the group has several datasets: all of them as one, with that one's fit. They share this object.
    /// </summary>
    public Lazy<CountData>? WholeGroup { get; init; }
}

/// <summary>A simultaneous fit, shared by its datasets.</summary>
internal sealed class JointFitContext(int globalParameters)
{
    public int GlobalParameters => globalParameters;
}
