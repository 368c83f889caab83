namespace PoissonStats;

/// <summary>What one run of an audit did. What only all shards together can tell is null for one of several.</summary>
public sealed record AuditSummary
{
    internal AuditSummary(string outputDirectory) => OutputDirectory = outputDirectory;

    /// <summary>The files audited: done, reused or failed. Skipped ones do not count.</summary>
    public int Files => Done + Reused + Failed;

    /// <summary>The files judged in this run.</summary>
    public int Done { get; internal init; }

    /// <summary>The files whose earlier record still stood.</summary>
    public int Reused { get; internal init; }

    /// <summary>The files with a dataset that could not be judged.</summary>
    public int Failed { get; internal init; }

    /// <summary>The datasets flagged at a false discovery rate of 0.05.</summary>
    public int? Flagged { get; internal init; }

    /// <summary>The folder that holds the records.</summary>
    public string OutputDirectory { get; }

    /// <summary>What <see cref="Flagged"/> leaves out or may have wrong.</summary>
    public string? Warning { get; internal init; }

    /// <summary>
    /// The responses, backgrounds and links that were passed over, and with rules all else that was not for them.
    /// </summary>
    public int Skipped { get; internal init; }

    /// <summary>The files with a record that are no longer there.</summary>
    public int Missing { get; internal init; }

    /// <summary>Those of them that the run before had found.</summary>
    public int NewlyMissing { get; internal init; }

    /// <summary>The files with a record that this run did not cover.</summary>
    public int Stale { get; internal init; }

    /// <summary>The files with a result that has a Warning.</summary>
    public int Warned { get; internal init; }

    /// <summary>The datasets that the run before did not have.</summary>
    public int? New { get; internal init; }

    /// <summary>The flagged datasets that the run before had not flagged.</summary>
    public int? NewlyFlagged { get; internal init; }

    /// <summary>The datasets that the run before had flagged, and that this one judged and did not.</summary>
    public int? Cleared { get; internal init; }

    /// <summary>The datasets that failed, and that the run before had judged or did not have.</summary>
    public int? NewlyFailed { get; internal init; }

    /// <summary>Whether all shards are known to have finished this run.</summary>
    public bool Complete { get; internal init; }
}
