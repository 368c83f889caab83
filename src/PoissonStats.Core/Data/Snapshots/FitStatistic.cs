namespace PoissonStats;

/// <summary>The statistic that a fit minimises.</summary>
public enum FitStatistic
{
    /// <summary>Cash's statistic, for Poisson counts. It ignores any background.</summary>
    CStat,

    /// <summary>Cash's statistic of source and background together, with each bin's background profiled out.</summary>
    WStat,

    /// <summary>χ², for values with Gaussian errors.</summary>
    Chi2,

    /// <summary>
    /// Poisson counts on a background with Gaussian errors, with each bin's true background profiled out.
    /// </summary>
    PGStat,

    /// <summary>
    /// The net counts, shifted so that their variance equals their mean. It has none of W's bias on a sparse
    /// background, and without a background it is C.
    /// </summary>
    ShiftedPoisson,
}
