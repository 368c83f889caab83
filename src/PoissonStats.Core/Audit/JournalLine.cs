using System.Text.Json;
using System.Text.Json.Serialization;

namespace PoissonStats.Audit;

/// <summary>One line of an audit's records: a file with all its datasets, or the start or end of a run.</summary>
internal sealed record JournalLine
{
    public const int CurrentVersion = 1;
    public const string Started = "Started";
    public const string Finished = "Finished";

    private static readonly JsonSerializerOptions Format = new()
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Converters = { new JsonStringEnumConverter() },
    };

    public int Version { get; init; } = CurrentVersion;

    public string? Event { get; init; }

    public string? Path { get; init; }

    /// <summary>A hash of the options and the module's version.</summary>
    public string? Options { get; init; }

    /// <summary>The file and those it refers to; absent where the outcome must not be reused.</summary>
    public FileStamp[]? Inputs { get; init; }

    public DatasetOutcome[]? Datasets { get; init; }

    /// <summary>Returns null for a damaged line.</summary>
    public static JournalLine? Parse(ReadOnlySpan<byte> json, string file)
    {
        // An editor may have saved the file with a byte-order mark.
        if (json is [0xEF, 0xBB, 0xBF, .. var rest])
        {
            json = rest;
        }

        try
        {
            int version = VersionOf(json);
            if (version > CurrentVersion)
            {
                throw new CountDataException(
                    "NewerAudit",
                    $"{file}: the records have format {version}, but this module reads up to {CurrentVersion}. "
                        + $"Update the module."
                );
            }

            JournalLine? line = JsonSerializer.Deserialize<JournalLine>(json, Format);
            return line is not null && (line.IsFileRecord() || line.IsEvent()) ? line : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    public byte[] ToBytes() => [.. JsonSerializer.SerializeToUtf8Bytes(this, Format), (byte)'\n'];

    // Read apart, since the rest of a newer format may not parse.
    private static int VersionOf(ReadOnlySpan<byte> json) =>
        JsonSerializer.Deserialize<VersionOnly>(json)?.Version ?? 0;

    private bool IsEvent() => Event is not null && Path is null;

    private bool IsFileRecord() =>
        Path is not null
        && Datasets is not null
        && Datasets.All(dataset => dataset?.Name is not null)
        && (Inputs is null || Inputs.All(input => input?.Path is not null));

    private sealed record VersionOnly(int Version);
}
