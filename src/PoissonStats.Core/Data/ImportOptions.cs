namespace PoissonStats;

/// <summary>What to take from a file, and how to bin it.</summary>
public sealed record ImportOptions
{
    /// <summary>The range to keep, in the data's unit.</summary>
    public (double Low, double High)? Range { get; init; }

    /// <summary>Ranges to leave out.</summary>
    public IReadOnlyList<(double Low, double High)> ExcludeRanges { get; init; } = [];

    /// <summary>Whether to drop the file's grouping.</summary>
    public bool Ungrouped { get; init; }

    /// <summary>The least counts of a bin.</summary>
    public double? MinimumCounts { get; init; }

    /// <summary>The least background counts of a bin.</summary>
    public double? MinimumBackgroundCounts { get; init; }

    /// <summary>Whether to bin as Kaastra and Bleeker (2016) do.</summary>
    public bool OptimalBinning { get; init; }

    /// <summary>A response file to use in place of the one that the spectrum names.</summary>
    public string? Response { get; init; }

    /// <summary>An effective-area file to use in place of the one that the spectrum names.</summary>
    public string? Arf { get; init; }

    /// <summary>A background file to use in place of the one that the spectrum names.</summary>
    public string? Background { get; init; }

    /// <summary>Whether to leave out the background.</summary>
    public bool NoBackground { get; init; }

    /// <summary>Whether to leave out the response.</summary>
    public bool NoResponse { get; init; }

    /// <summary>The exposure in seconds that turns rates into counts.</summary>
    public double? Exposure { get; init; }

    /// <summary>The data group to put the datasets in.</summary>
    public string? Group { get; init; }

    /// <summary>The name of the column of counts.</summary>
    public string? CountsColumn { get; init; }

    /// <summary>The name of the column of model values.</summary>
    public string? ModelColumn { get; init; }

    /// <summary>The name of the column of errors.</summary>
    public string? ErrorColumn { get; init; }

    /// <summary>The name of the column of group names.</summary>
    public string? GroupColumn { get; init; }
}
