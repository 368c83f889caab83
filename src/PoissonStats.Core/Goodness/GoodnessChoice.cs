namespace PoissonStats;

/// <summary>The test by which a fit is passed or failed.</summary>
public enum GoodnessTest
{
    /// <summary>C alone, or W or χ². It cannot see the order of the bins, and so misses most wrong shapes.</summary>
    Cash,

    /// <summary>The combined test of shape, features and scatter.</summary>
    Combined,
}
