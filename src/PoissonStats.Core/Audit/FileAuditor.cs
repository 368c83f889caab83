using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
using PoissonStats.Common;
using PoissonStats.Formats;
using PoissonStats.Simulation;

namespace PoissonStats.Audit;

/// <summary>Judges one file of an archive, and decides whether an earlier record still stands.</summary>
/// <param name="options">The audit's options.</param>
/// <param name="archiveFiles">The files in all shards, which set how fine a simulated p-value must be.</param>
internal sealed class FileAuditor(AuditOptions options, int archiveFiles)
{
    private const int MostCachedHashes = 1024;

    private readonly string settings = Convert.ToHexString(
        SHA256.HashData(Encoding.UTF8.GetBytes($"{typeof(FileAuditor).Assembly.GetName().Version} {options.Settings}"))
    )[..16];
    private readonly ConcurrentDictionary<(string, long, DateTime), string> sharedHashes = new();

    // One bad fit among N is flagged at p = rate/N, and twice the draws that reach this leave room for a chance hit.
    private readonly int mostDraws = (int)
        Math.Clamp(
            2.0 * archiveFiles / AuditOptions.DefaultFalseDiscoveryRate,
            DrawLoop.UsualMostDraws,
            Arguments.MaxSimulations
        );

    public bool StillStands(JournalLine record) =>
        record.Options == settings
        && record.Inputs is { Length: > 0 }
        && record.Inputs.All(input =>
            input.Hash == (input.Path == record.Path ? Hash(input.Path) : SharedHash(input.Path))
        )
        && record.Datasets!.All(outcome => outcome.Log10PValue is not null && IsFineEnough(outcome));

    public JournalLine Judge(ArchiveEntry entry)
    {
        var record = new JournalLine { Path = entry.Path, Options = settings };
        string name = CountDataReader.NameOf(entry.Path);
        try
        {
            if (entry.Fault is not null)
            {
                return record with { Datasets = [new(name) { Message = entry.Fault }] };
            }

            // Hashed first: if the file changes while it is read, the next run sees that.
            var own = new FileStamp(entry.Path, Hash(entry.Path));
            IReadOnlyList<CountData> datasets = CountDataReader.Read(entry.Path, options.Import);
            DataOrigin[] origins = [.. datasets.Select(data => data.Origin).OfType<DataOrigin>()];
            FileStamp[] inputs =
            [
                own,
                .. origins
                    .SelectMany(RelatedFiles)
                    .Distinct()
                    .Where(path => path != entry.Path)
                    .Select(path => new FileStamp(path, SharedHash(path))),
            ];
            bool reusable =
                origins.All(origin => origin.MissingFiles.Length == 0) && inputs.All(input => input.Hash != "");
            return record with { Inputs = reusable ? inputs : null, Datasets = [.. datasets.Select(Judge)] };
        }
        catch (Exception fault) when (IsAboutOneFile(fault))
        {
            return record with { Datasets = [new(name) { Message = fault.Message }] };
        }
    }

    private static IEnumerable<string> RelatedFiles(DataOrigin origin) =>
        new[] { origin.Response, origin.Arf, origin.Background }.OfType<string>();

    // A wrong option or Ctrl+C ends the audit; anything else, even a fault of ours, must not stop the other files.
    private static bool IsAboutOneFile(Exception fault) =>
        fault is not OperationCanceledException && fault.GetType() != typeof(ArgumentException);

    // Empty for a file that cannot be read, or that has no size: a pipe would never end.
    private static string Hash(string path)
    {
        try
        {
            if (InputFile.Target(path).Length == 0)
            {
                return "";
            }

            using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
            return Convert.ToHexString(SHA256.HashData(stream));
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or CountDataException)
        {
            return "";
        }
    }

    // Many spectra may name one large response.
    private string SharedHash(string path)
    {
        if (sharedHashes.Count > MostCachedHashes)
        {
            sharedHashes.Clear();
        }

        var file = new FileInfo(path);
        return file.Exists ? sharedHashes.GetOrAdd((path, file.Length, file.LastWriteTimeUtc), _ => Hash(path)) : "";
    }

    private bool IsFineEnough(DatasetOutcome outcome) =>
        outcome is not { Simulations: { } draws, Log10PValue: { } log }
        || 2 * draws > mostDraws
        || Math.Pow(10, log) * (draws + 1) > DrawLoop.EnoughHits;

    private DatasetOutcome Judge(CountData data)
    {
        try
        {
            CountData fitted = options.Fit?.Invoke(data) ?? data;
            CashResult result = CashTest.Run(
                fitted,
                options.Judge with
                {
                    Threads = 1,
                    MostDraws = mostDraws,
                    Cancellation = options.Cancellation,
                }
            );
            string message = $"{data.Origin?.Warning} {result.Warning}".Trim();
            return new(data.Name)
            {
                Message = message.Length > 0 ? message : null,
                FitStatistic = $"{result.FitStatistic}",
                CStat = result.CStat,
                Bins = result.Bins,
                DegreesOfFreedom = result.DegreesOfFreedom,
                TotalCounts = result.TotalCounts,
                Log10PValue =
                    double.IsFinite(result.Log10PValue) && double.IsFinite(result.CStat)
                        ? result.Log10PValue
                        : throw new OverflowException($"{data.Place()}: the statistic is too large to hold."),
                Simulations = result.Simulations,
                Verdict = result.Verdict,
                Preview = result.PValue < AuditOptions.DefaultFalseDiscoveryRate ? Preview.Of(fitted) : null,
            };
        }
        catch (Exception fault) when (IsAboutOneFile(fault))
        {
            return new(data.Name) { Message = fault.Message };
        }
    }
}
