using PoissonStats.Goodness.Combined;

namespace PoissonStats;

/// <summary>A fit judged by the combined test of shape, features and scatter.</summary>
public sealed record CombinedResult
{
    internal CombinedResult(string name) => Name = name;

    /// <summary>The dataset's name.</summary>
    public string Name { get; }

    /// <summary>The conclusion at the significance level: Acceptable or Rejected.</summary>
    public Verdict Verdict { get; internal init; }

    /// <summary>The conclusion in a sentence, with where the model fails or how much the data could hide.</summary>
    public string Opinion { get; internal init; } = "";

    /// <summary>The chance of a fit that looks this bad if the model is right.</summary>
    public double PValue { get; internal init; }

    /// <summary>The p-value's logarithm, which stays finite where it underflows.</summary>
    public double Log10PValue { get; internal init; }

    /// <summary>The p-value's two-sided normal equivalent.</summary>
    public double Sigma { get; internal init; }

    /// <summary>The p-value of the broad shape alone; null where the fit leaves none to test.</summary>
    public double? ShapePValue { get; internal init; }

    /// <summary>
    /// The p-value of the worst window, allowing for the search; null where the fit leaves none to test.
    /// </summary>
    public double? FeaturePValue { get; internal init; }

    /// <summary>The p-value of the scatter from bin to bin; null where the fit leaves none to test.</summary>
    public double? ScatterPValue { get; internal init; }

    /// <summary>How the model fails; None unless it is rejected.</summary>
    public MisfitCause Cause { get; internal init; }

    /// <summary>The lower edge of the worst window.</summary>
    public double? Low { get; internal init; }

    /// <summary>The upper edge of the worst window.</summary>
    public double? High { get; internal init; }

    /// <summary>The unit of the window's edges.</summary>
    public string? Unit { get; internal init; }

    /// <summary>The worst window's net data over its model, less 1; null where that model is not above 0.</summary>
    public double? Excess { get; internal init; }

    /// <summary>
    /// The root mean square of the smooth correction that the model needs, as a fraction of it, weighted by the counts
    /// and less what noise gives; null where the model is not positive.
    /// </summary>
    public double? Misfit { get; internal init; }

    /// <summary>
    /// The Misfit that these data would reveal about nine times in ten; null where the model is not positive.
    /// </summary>
    public double? Sensitivity { get; internal init; }

    /// <summary>The bins judged: the channels under any groups, where they are known.</summary>
    public int Bins { get; internal init; }

    /// <summary>The sum of the counts.</summary>
    public double TotalCounts { get; internal init; }

    /// <summary>The number of fitted parameters; in a joint fit, those of the dataset's own group.</summary>
    public int FreeParameters { get; internal init; }

    /// <summary>
    /// The statistic whose best fit was judged. A fit by W or PGStat is first repeated by ShiftedPoisson.
    /// </summary>
    public FitStatistic FitStatistic { get; internal init; }

    /// <summary>The misfit allowed for.</summary>
    public double Tolerance { get; internal init; }

    /// <summary>The scatter allowed for.</summary>
    public double SystematicFraction { get; internal init; }

    /// <summary>The draws behind a simulated p-value.</summary>
    public int? Simulations { get; internal init; }

    /// <summary>
    /// Whether no simulated draw reached the data, so that PValue is an upper bound and Sigma a lower one.
    /// </summary>
    public bool IsUpperBound { get; internal init; }

    /// <summary>Why the result needs care, if it does.</summary>
    public string? Warning { get; internal init; }

    /// <summary>The data and the model that were judged.</summary>
    internal JudgedModel Judged { get; init; } = null!;

    /// <summary>The bins of the worst window.</summary>
    internal Range? Window { get; init; }

    /// <summary>The shape correction as a fraction of the model, in cells of bins.</summary>
    internal (int[] Starts, double[] Fractions) Correction { get; init; }

    /// <summary>The opinion without its verdict and p-value.</summary>
    internal string Finding { get; init; } = "";

    internal IReadOnlyList<string> Caveats { get; init; } = [];
}
