namespace PoissonStats;

/// <summary>The scatter of data about a model beyond Poisson noise (Bonamente 2023).</summary>
public sealed record OverdispersionResult
{
    internal OverdispersionResult(string name) => Name = name;

    /// <summary>The dataset's name.</summary>
    public string Name { get; }

    /// <summary>The bins used; null for a summary.</summary>
    public int? Bins { get; internal init; }

    /// <summary>The sum of the counts.</summary>
    public double TotalCounts { get; internal init; }

    /// <summary>Bins less free parameters.</summary>
    public int DegreesOfFreedom { get; internal init; }

    /// <summary>Cash's statistic.</summary>
    public double CStat { get; internal init; }

    /// <summary>φ of variance = φμ; null for a summary.</summary>
    public double? Phi { get; internal init; }

    /// <summary>The delta-method error of φ.</summary>
    public double? PhiError { get; internal init; }

    /// <summary>α of variance = μ + αμ²; null for a summary.</summary>
    public double? Alpha { get; internal init; }

    /// <summary>The delta-method error of α.</summary>
    public double? AlphaError { get; internal init; }

    /// <summary>The extra standard deviation of C that would make the fit acceptable.</summary>
    public double DesignSigma { get; internal init; }

    /// <summary>The standard deviation of C with the design value added in quadrature.</summary>
    public double TotalSigma { get; internal init; }

    /// <summary>The design value as a fraction of the model. It is an allowance, not the scatter in the data.</summary>
    public double DesignFraction { get; internal init; }

    /// <summary>The estimated scatter of the true means about the model.</summary>
    public double SystematicFraction { get; internal init; }

    /// <summary>The lower confidence limit of the scatter.</summary>
    public double SystematicFractionLower { get; internal init; }

    /// <summary>The upper confidence limit of the scatter; null where too few bins set none.</summary>
    public double? SystematicFractionUpper { get; internal init; }

    /// <summary>The confidence of the two limits.</summary>
    public double Confidence { get; internal init; }

    /// <summary>Why the result needs care, if it does.</summary>
    public string? Warning { get; internal init; }
}
