namespace PoissonStats;

/// <summary>How independent measurements are combined.</summary>
public enum MergeMethod
{
    /// <summary>The sum, with the uncertainties added in quadrature.</summary>
    Sum,

    /// <summary>The mean, weighted by the inverse variances.</summary>
    WeightedMean,

    /// <summary>The weighted mean of Poisson counts (Mighell 2000, section 1).</summary>
    PoissonMean,
}
