using PoissonStats.Numerics;

namespace PoissonStats.Likelihoods;

/// <summary>
/// The noise of net values, as Poisson counts of mean T, less α times Poisson counts of mean B, plus a Gaussian error.
/// </summary>
/// <param name="Net">The observed net values.</param>
/// <param name="OwnVariance">
/// y + α²b + σ², which estimates a bin's variance from that bin alone and without bias.
/// </param>
/// <param name="Total">T.</param>
/// <param name="Background">αB.</param>
/// <param name="BackgroundVariance">α²B.</param>
/// <param name="Gaussian">σ².</param>
internal sealed record NetNoise(
    double[] Net,
    double[] OwnVariance,
    double[] Total,
    double[] Background,
    double[] BackgroundVariance,
    double[] Gaussian
)
{
    /// <summary>V = T + α²B + σ².</summary>
    public double[] Variance { get; } = Columnwise.Sum(Columnwise.Sum(Total, BackgroundVariance), Gaussian);

    /// <summary>
    /// What V would gain if B came from the bin alone. That estimate is noisy, but it has every narrow line.
    /// </summary>
    public double[]? LocalExcess { get; init; }

    /// <summary>α, or 0 without a background.</summary>
    public double Scale(int bin) => Background[bin] > 0 ? BackgroundVariance[bin] / Background[bin] : 0;

    /// <summary>The third cumulants, T − α³B.</summary>
    public double[] Thirds() =>
        Columnwise.Difference(Total, Columnwise.Ratio(Columnwise.Square(BackgroundVariance), Background));

    /// <summary>The fourth cumulant, T + α⁴B.</summary>
    public double Fourth(int bin) => Total[bin] + (Scale(bin) * Scale(bin) * BackgroundVariance[bin]);

    public NetNoise WithGaussian(double[] added) =>
        new(
            Net,
            Columnwise.Sum(OwnVariance, added),
            Total,
            Background,
            BackgroundVariance,
            Columnwise.Sum(Gaussian, added)
        )
        {
            LocalExcess = LocalExcess,
        };

    /// <summary>The noise of sums of bins. The function turns a column into those sums.</summary>
    public NetNoise OfSums(Func<double[], double[]> sum) =>
        new(sum(Net), sum(OwnVariance), sum(Total), sum(Background), sum(BackgroundVariance), sum(Gaussian))
        {
            LocalExcess = LocalExcess is null ? null : sum(LocalExcess),
        };
}
