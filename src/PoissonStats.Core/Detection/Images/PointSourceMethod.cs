namespace PoissonStats;

/// <summary>How a source's position, intensity and background are estimated.</summary>
public enum PointSourceMethod
{
    /// <summary>Maximum likelihood, with limits from the profile of C.</summary>
    Likelihood,

    /// <summary>Apertures and the modified χ²γ of the cumulative radial profile (Mighell 2000, section 4).</summary>
    Mighell,
}
