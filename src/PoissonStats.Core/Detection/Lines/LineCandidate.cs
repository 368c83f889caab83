using PoissonStats.Detection.Lines;

namespace PoissonStats;

/// <summary>A peak of a line scan, with its significance before and after allowing for the search.</summary>
public sealed record LineCandidate
{
    internal LineCandidate(string name, Lazy<ScanCurve> curve)
    {
        Name = name;
        Curve = curve;
    }

    /// <summary>The dataset's name.</summary>
    public string Name { get; }

    /// <summary>
    /// The line's position in the data's unit; in a redshift scan, that of the first line within the data.
    /// </summary>
    public double Center { get; internal init; }

    /// <summary>The redshift, in a scan for rest wavelengths.</summary>
    public double? Redshift { get; internal init; }

    /// <summary>The counts that the line adds; negative for absorption.</summary>
    public double NetCounts { get; internal init; }

    /// <summary>NetCounts over the continuum's counts per unit at the line; null where there is no continuum.</summary>
    public double? EquivalentWidth { get; internal init; }

    /// <summary>The fall in C (or W) that the line brings.</summary>
    public double DeltaC { get; internal init; }

    /// <summary>The chance of so large a fall at this one position.</summary>
    public double PValue { get; internal init; }

    /// <summary>The p-value's logarithm, which stays finite where it underflows.</summary>
    public double Log10PValue { get; internal init; }

    /// <summary>The p-value's two-sided normal equivalent.</summary>
    public double Sigma { get; internal init; }

    /// <summary>
    /// The number of independent trials that turns PValue into GlobalPValue; null where that is only a bound.
    /// </summary>
    public double? Trials { get; internal init; }

    /// <summary>The chance of so large a fall anywhere in the search.</summary>
    public double GlobalPValue { get; internal init; }

    /// <summary>The global p-value's two-sided normal equivalent.</summary>
    public double GlobalSigma { get; internal init; }

    /// <summary>
    /// Whether GlobalPValue is an upper bound, and GlobalSigma a lower one, because no simulated draw reached the data.
    /// </summary>
    public bool GlobalIsUpperBound { get; internal init; }

    /// <summary>The method that gave the global p-value.</summary>
    public LineScanMethod Method { get; internal init; }

    /// <summary>Why the result needs care, if it does.</summary>
    public string? Warning { get; internal init; }

    /// <summary>The whole scan, shared by its candidates and computed when a plot asks for it.</summary>
    internal Lazy<ScanCurve> Curve { get; }
}
