namespace PoissonStats.Formats.Tables;

/// <summary>What a column means. The roles before <see cref="Group"/> hold a number for each bin.</summary>
internal enum ColumnRole
{
    Counts,
    Model,
    Error,
    Low,
    High,
    Center,
    BackgroundCounts,
    BackgroundError,
    BackgroundScale,
    Group,
    DatasetName,
    DatasetNumber,
    DatasetUnit,
    DatasetExposure,
}
