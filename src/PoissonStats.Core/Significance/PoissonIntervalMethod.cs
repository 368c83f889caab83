namespace PoissonStats;

/// <summary>How the limits on a Poisson mean are found.</summary>
public enum PoissonIntervalMethod
{
    /// <summary>The means whose Poisson tails hold the stated probability (Garwood 1936).</summary>
    Exact,

    /// <summary>The closed approximations of Gehrels (1986).</summary>
    Gehrels,
}
