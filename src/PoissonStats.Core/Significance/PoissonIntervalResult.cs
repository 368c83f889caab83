namespace PoissonStats;

/// <summary>Confidence limits on the mean behind an observed number of counts.</summary>
public sealed record PoissonIntervalResult
{
    internal PoissonIntervalResult() { }

    /// <summary>The name that came with the input.</summary>
    public string? Name { get; internal init; }

    /// <summary>The observed counts.</summary>
    public double Counts { get; internal init; }

    /// <summary>The lower limit on the mean.</summary>
    public double Lower { get; internal init; }

    /// <summary>The upper limit on the mean.</summary>
    public double Upper { get; internal init; }

    /// <summary>
    /// The confidence of the interval, or of each limit by itself where <see cref="OneSided"/> is set.
    /// </summary>
    public double Confidence { get; internal init; }

    /// <summary>Whether the confidence is that of each limit by itself.</summary>
    public bool OneSided { get; internal init; }

    /// <summary>How the limits were found.</summary>
    public PoissonIntervalMethod Method { get; internal init; }

    /// <summary>What the user should know before trusting the result.</summary>
    public string? Warning { get; internal init; }
}
