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
}
