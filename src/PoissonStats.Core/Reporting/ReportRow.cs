namespace PoissonStats.Reporting;

/// <summary>One line of a report. Without a p-value it is a failure.</summary>
internal sealed record ReportRow(
    string Name,
    string? Path,
    double? Statistic,
    double? Log10PValue,
    double? GlobalPValue,
    double? QValue,
    string? Verdict,
    bool Flagged,
    string? Message,
    object Source
)
{
    public bool IsUpperBound { get; init; }

    public bool GlobalIsUpperBound { get; init; }
}
