using System.Text.Json;
using System.Text.Json.Serialization;
using PoissonStats.Data.Binning;
using PoissonStats.Likelihoods;

namespace PoissonStats.Audit;

/// <summary>A file's path and the SHA-256 of its content.</summary>
internal sealed record FileStamp(string Path, string Hash);

/// <summary>Counts and model in at most 100 bins, enough for a report's plot.</summary>
internal sealed record Preview(float[] Low, float[] High, double[] Counts, float[] Model, string? Unit)
{
    private const int MostBins = 100;

    public static Preview Of(CountData data)
    {
        int size = (data.Bins + MostBins - 1) / MostBins;
        int[] starts = [.. Enumerable.Range(0, (data.Bins + size - 1) / size).Select(group => group * size), data.Bins];
        float[] Edges(Func<int, int, double> ofGroup) =>
            [.. starts.Zip(starts.Skip(1), (from, to) => Single(ofGroup(from, to)))];
        return new(
            Edges((from, to) => data.Low?[from..to].Min() ?? from + 0.5),
            Edges((from, to) => data.High?[from..to].Max() ?? to + 0.5),
            Grouping.Sum(data.Counts, starts),
            [.. Grouping.Sum(BackgroundPool.TotalMean(data), starts).Select(Single)],
            data.Unit
        );
    }

    public CountData ToData(string name) =>
        new(Counts)
        {
            Name = name,
            Low = Widen(Low),
            High = Widen(High),
            Model = Widen(Model),
            Unit = Unit,
        };

    private static float Single(double value) => (float)Math.Clamp(value, float.MinValue, float.MaxValue);

    private static double[] Widen(float[] values) => Array.ConvertAll(values, value => (double)value);
}

/// <summary>The outcome for one dataset of a file. Without a Log10PValue it failed, and Message says why.</summary>
internal sealed record DatasetOutcome(string Name)
{
    public string? Message { get; init; }

    public string? FitStatistic { get; init; }

    public double? CStat { get; init; }

    public int? Bins { get; init; }

    public int? DegreesOfFreedom { get; init; }

    public double? TotalCounts { get; init; }

    public double? Log10PValue { get; init; }

    public int? Simulations { get; init; }

    public Verdict? Verdict { get; init; }

    public Preview? Preview { get; init; }

    /// <summary>
    /// Whether no draw reached the data: a simulated p-value is (hits + 1) / (draws + 1). A property would be stored.
    /// </summary>
    public bool BeatAllDraws() => Log10PValue is { } log && Math.Pow(10, log) * (Simulations + 1.0) < 1.5;
}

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
        json = json is [0xEF, 0xBB, 0xBF, .. var rest] ? rest : json;
        try
        {
            if (VersionOf(json) is > CurrentVersion and var version)
            {
                throw new CountDataException(
                    "NewerAudit",
                    $"{file}: the records have format {version}, but this module reads up to {CurrentVersion}. "
                        + $"Update the module."
                );
            }

            JournalLine? line = JsonSerializer.Deserialize<JournalLine>(json, Format);
            bool isRecord =
                line is { Path: not null, Datasets: not null }
                && line.Datasets.All(dataset => dataset?.Name is not null)
                && (line.Inputs ?? []).All(input => input?.Path is not null);
            return isRecord || line is { Event: not null, Path: null } ? line : null;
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

    private sealed record VersionOnly(int Version);
}
