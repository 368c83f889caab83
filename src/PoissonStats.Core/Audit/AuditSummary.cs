namespace PoissonStats;

/// <summary>What one run of an audit did.</summary>
public sealed record AuditSummary
{
    internal AuditSummary(string outputDirectory) => OutputDirectory = outputDirectory;

    /// <summary>The files audited: done, reused or failed. Responses and backgrounds do not count.</summary>
    public int Files => Done + Reused + Failed;

    /// <summary>The files judged in this run.</summary>
    public int Done { get; internal init; }

    /// <summary>The files whose earlier record still stood.</summary>
    public int Reused { get; internal init; }

    /// <summary>The files with a dataset that could not be judged.</summary>
    public int Failed { get; internal init; }

    /// <summary>
    /// The datasets flagged at a false discovery rate of 0.05; null for one shard of several, which cannot know.
    /// </summary>
    public int? Flagged { get; internal init; }

    /// <summary>The folder that holds the records.</summary>
    public string OutputDirectory { get; }

    /// <summary>What <see cref="Flagged"/> leaves out: datasets that failed, or had too few draws.</summary>
    public string? Warning { get; internal init; }
}
