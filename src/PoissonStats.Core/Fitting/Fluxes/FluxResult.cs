namespace PoissonStats;

/// <summary>The flux of a model or of one of its components. Limits are null where nothing was fitted.</summary>
public sealed record FluxResult
{
    internal FluxResult(string name) => Name = name;

    /// <summary>The name of the fit or of its data group; without a fit, the expression.</summary>
    public string Name { get; }

    /// <summary>The additive component; null for the whole model.</summary>
    public string? Component { get; internal init; }

    /// <summary>The lower end of the band.</summary>
    public double Low { get; internal init; }

    /// <summary>The upper end of the band.</summary>
    public double High { get; internal init; }

    /// <summary>The unit of the band.</summary>
    public EnergyUnit Unit { get; internal init; }

    /// <summary>The components that were left out, as for an unabsorbed flux; null if none.</summary>
    public string? Without { get; internal init; }

    /// <summary>The table of abundances, if the model uses one.</summary>
    public string? Abundance { get; internal init; }

    /// <summary>The statistic whose minimum and profile were used; null without a fit.</summary>
    public FitStatistic? FitStatistic { get; internal init; }

    /// <summary>The confidence of each pair of limits.</summary>
    public double? Confidence { get; internal init; }

    /// <summary>Whether the interval of the energy flux holds 0, so that only its upper end should be quoted.</summary>
    public bool IsUpperLimit { get; internal init; }

    /// <summary>In photons/cm²/s.</summary>
    public double PhotonFlux { get; internal init; }

    /// <summary>The lower limit of the photon flux.</summary>
    public double? PhotonFluxLower { get; internal init; }

    /// <summary>The upper limit of the photon flux.</summary>
    public double? PhotonFluxUpper { get; internal init; }

    /// <summary>In erg/cm²/s.</summary>
    public double EnergyFlux { get; internal init; }

    /// <summary>The lower limit of the energy flux.</summary>
    public double? EnergyFluxLower { get; internal init; }

    /// <summary>The upper limit of the energy flux.</summary>
    public double? EnergyFluxUpper { get; internal init; }

    /// <summary>The redshift of the rest frame in which the luminosity's band lies.</summary>
    public double? Redshift { get; internal init; }

    /// <summary>The luminosity distance in kpc.</summary>
    public double? Distance { get; internal init; }

    /// <summary>In erg/s, for the band in the source's rest frame.</summary>
    public double? Luminosity { get; internal init; }

    /// <summary>The lower limit of the luminosity.</summary>
    public double? LuminosityLower { get; internal init; }

    /// <summary>The upper limit of the luminosity.</summary>
    public double? LuminosityUpper { get; internal init; }

    /// <summary>For a line: all its photons over the continuum's density at its centre, in keV as observed.</summary>
    public double? EquivalentWidth { get; internal init; }

    /// <summary>The lower limit of the equivalent width.</summary>
    public double? EquivalentWidthLower { get; internal init; }

    /// <summary>The upper limit of the equivalent width.</summary>
    public double? EquivalentWidthUpper { get; internal init; }

    /// <summary>What the user should know about the flux.</summary>
    public string? Warning { get; internal init; }
}
