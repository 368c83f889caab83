namespace PoissonStats.Fitting.Profiles;

/// <summary>A minimum of a <see cref="HeldFit"/>. The arrays run over its groups.</summary>
/// <param name="Statistic">That of the whole fit.</param>
/// <param name="Converged">Whether the minimum was reached.</param>
/// <param name="Values">The parameters.</param>
/// <param name="Remainders">The steps that were too small to take. They would grow in an extrapolation.</param>
/// <param name="Information">The information on each parameter.</param>
internal sealed record HeldMinimum(
    double Statistic,
    bool Converged,
    double[][] Values,
    double[][] Remainders,
    double[][] Information
)
{
    public bool IsPossible => double.IsFinite(Statistic);
}
