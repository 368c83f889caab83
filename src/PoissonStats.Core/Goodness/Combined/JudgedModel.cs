using PoissonStats.Data;
using PoissonStats.Likelihoods;
using PoissonStats.Numerics;

namespace PoissonStats.Goodness.Combined;

/// <summary>
/// What the combined test looks at: measurements in the order of their axis, and the model fitted to them.
/// </summary>
/// <param name="Likelihood">The measurements.</param>
/// <param name="Model">μ in each bin.</param>
/// <param name="Slopes">∂μ/∂θ for each fitted parameter that is not at a limit.</param>
/// <param name="FreeParameters">The number of parameters that were fitted to these data alone.</param>
internal sealed record JudgedModel(
    MeasurementLikelihood Likelihood,
    double[] Model,
    double[][] Slopes,
    int FreeParameters
)
{
    public CountData Data => Likelihood.Data;

    /// <summary>What other datasets of a joint fit say of the same parameters.</summary>
    public OutsideKnowledge? Outside { get; init; }

    /// <summary>
    /// Whether the model is only said to be the best of its kind, so that the slopes' directions need a check too.
    /// </summary>
    public bool IsTakenOnTrust { get; init; }

    /// <summary>The width in bins of the narrowest feature that the instrument can show.</summary>
    public double Resolution { get; init; } = 1;

    /// <summary>Whether a misfit can be given as a fraction of the model.</summary>
    public bool IsPositive => Array.TrueForAll(Model, mean => mean >= 0) && Spans.Sum(Model) > 0;

    /// <summary>The noise of each bin, with the systematic scatter (fμ)².</summary>
    public NetNoise Noise(double systematicFraction)
    {
        NetNoise noise = Likelihood.NoiseAbout(Model);
        return systematicFraction == 0 ? noise : noise.WithGaussian(Systematic(systematicFraction));
    }

    public double[] Systematic(double fraction) => Array.ConvertAll(Model, mean => fraction * fraction * mean * mean);

    /// <summary>The same, with the bins sorted by position unless they already rise or fall.</summary>
    public JudgedModel InOrder() => Data.AxisOrder() is { } order ? Select(order) : this;

    /// <summary>The given bins, in the given order.</summary>
    public JudgedModel Select(int[] bins)
    {
        double[] Pick(double[] column) => Array.ConvertAll(bins, i => column[i]);

        return this with
        {
            Likelihood = Likelihood.On(Data.Reordered(bins)),
            Model = Pick(Model),
            Slopes = Array.ConvertAll(Slopes, Pick),
        };
    }
}
