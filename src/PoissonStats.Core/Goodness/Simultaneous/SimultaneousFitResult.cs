namespace PoissonStats;

/// <summary>A joint fit of several data groups, judged as a whole and group by group.</summary>
public sealed record SimultaneousFitResult
{
    internal SimultaneousFitResult() { }

    /// <summary>The bins of all groups.</summary>
    public int Bins { get; internal init; }

    /// <summary>The number of parameters fitted to all groups together.</summary>
    public int GlobalParameters { get; internal init; }

    /// <summary>The bins less all group and global parameters.</summary>
    public int DegreesOfFreedom { get; internal init; }

    /// <summary>χ² of all groups, with the error column where there is one and √μ otherwise.</summary>
    public double Chi2 { get; internal init; }

    /// <summary>
    /// χ² per degree of freedom (Kühnel et al. 2016, eq. 3). At low counts it scatters widely; the p-value does not
    /// rest on it.
    /// </summary>
    public double ReducedChi2 { get; internal init; }

    /// <summary>The mean of the groups' reduced χ², each with its share of the global parameters (eq. 5).</summary>
    public double CombinedReducedChi2 { get; internal init; }

    /// <summary>The chance that all groups together fit this badly if the model is right.</summary>
    public double PValue { get; internal init; }

    /// <summary>The base-10 logarithm of the p-value, finite where that underflows.</summary>
    public double Log10PValue { get; internal init; }

    /// <summary>The two-sided normal equivalent of the p-value.</summary>
    public double Sigma { get; internal init; }

    /// <summary>Rejected where the p-value is below the significance level or any group fails.</summary>
    public Verdict Verdict { get; internal init; }

    /// <summary>The test that gave the p-values.</summary>
    public GoodnessTest Test { get; internal init; }

    /// <summary>The names of the groups that fail.</summary>
    public IReadOnlyList<string> FailedGroups { get; internal init; } = [];

    /// <summary>Each group's result, in the order of the input.</summary>
    public IReadOnlyList<GroupResult> Groups { get; internal init; } = [];

    /// <summary>The distribution of the groups' reduced χ².</summary>
    public IReadOnlyList<HistogramBin> Histogram { get; internal init; } = [];

    /// <summary>
    /// The residuals summed over all datasets, in at most 4096 bins; empty where their grids cannot be matched.
    /// </summary>
    public IReadOnlyList<StackedResidual> StackedResiduals { get; internal init; } = [];

    /// <summary>The unit of the stacked residuals' edges.</summary>
    public string? Unit { get; internal init; }

    /// <summary>What the user should know before trusting the result.</summary>
    public string? Warning { get; internal init; }
}
