namespace PoissonStats;

/// <summary>One data group of a joint fit.</summary>
public sealed record GroupResult
{
    internal GroupResult() { }

    /// <summary>The group's name.</summary>
    public string Name { get; internal init; } = "";

    /// <summary>The group's bins. Those with neither counts nor model are left out.</summary>
    public int Bins { get; internal init; }

    /// <summary>The bins less the group's own parameters.</summary>
    public int DegreesOfFreedom { get; internal init; }

    /// <summary>The group's share of all groups' degrees of freedom, and so of the global parameters.</summary>
    public double Weight { get; internal init; }

    /// <summary>The group's χ².</summary>
    public double Chi2 { get; internal init; }

    /// <summary>χ² per degree of freedom (Kühnel et al. 2016, eq. 4).</summary>
    public double ReducedChi2 { get; internal init; }

    /// <summary>C, or W where there is a background; null where the data are not whole counts.</summary>
    public double? CStat { get; internal init; }

    /// <summary>
    /// What gave the p-value: Calibrated, Simulation with a background, or Chi2 where the data are not whole counts.
    /// </summary>
    public CashMethod Method { get; internal init; }

    /// <summary>The chance that this group fits this badly if the model is right.</summary>
    public double PValue { get; internal init; }

    /// <summary>The base-10 logarithm of the p-value, finite where that underflows.</summary>
    public double Log10PValue { get; internal init; }

    /// <summary>The two-sided normal equivalent of the p-value.</summary>
    public double Sigma { get; internal init; }

    /// <summary>
    /// Whether no simulated draw reached the data, so that PValue is an upper bound and Sigma a lower one.
    /// </summary>
    public bool IsUpperBound { get; internal init; }

    /// <summary>The chance that any of the groups fits this badly.</summary>
    public double GlobalPValue { get; internal init; }

    /// <summary>The two-sided normal equivalent of the global p-value.</summary>
    public double GlobalSigma { get; internal init; }

    /// <summary>
    /// Whether GlobalPValue is an upper bound, and GlobalSigma a lower one, because no simulated draw reached the data.
    /// </summary>
    public bool GlobalIsUpperBound => IsUpperBound;

    /// <summary>
    /// The conclusion. Rejected and TooGood both allow for the number of groups, so they are rarer than for the group
    /// alone.
    /// </summary>
    public Verdict Verdict { get; internal init; }

    /// <summary>How the model fails a rejected group, by the combined test; else None.</summary>
    public MisfitCause Cause { get; internal init; }

    /// <summary>
    /// Where the model fails the group, or how much its data could hide; only from the combined test.
    /// </summary>
    public string? Finding { get; internal init; }

    /// <summary>Returns the name.</summary>
    public override string ToString() => Name;
}
