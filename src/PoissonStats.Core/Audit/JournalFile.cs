using System.Globalization;
using System.Text.RegularExpressions;
using static PoissonStats.Common.Text;

namespace PoissonStats.Audit;

/// <summary>The JSON Lines file of one shard. A later line for a path replaces an earlier one.</summary>
internal sealed partial record JournalFile(string Path, int Shard, int ShardCount)
{
    private const int MaxLineBytes = 256 << 20;

    public static JournalFile Of(string directory, int shard, int shardCount) =>
        new(System.IO.Path.Combine(directory, Invariant($"audit-{shard}-of-{shardCount}.jsonl")), shard, shardCount);

    public static JournalFile[] In(string directory) =>
        [
            .. Directory
                .EnumerateFiles(directory, "audit-*.jsonl")
                .Select(path => (path, match: NamePattern().Match(System.IO.Path.GetFileName(path))))
                .Where(file => file.match.Success)
                .Select(file => new JournalFile(file.path, Number(file.match, 1), Number(file.match, 2)))
                .OrderBy(file => file.Shard),
        ];

    /// <summary>
    /// Each whole line with its place, and null for a damaged one. Blank lines, and a last one without its end, are
    /// left out.
    /// </summary>
    public IEnumerable<(JournalLine? Line, long Offset, int Length)> Read()
    {
        using var stream = new FileStream(
            Path,
            FileMode.Open,
            FileAccess.Read,
            FileShare.ReadWrite | FileShare.Delete,
            bufferSize: 0
        );
        byte[] buffer = new byte[1 << 16];
        long offset = 0;
        for (int filled = 0, read; (read = stream.Read(buffer, filled, buffer.Length - filled)) > 0; )
        {
            filled += read;
            int start = 0;
            for (
                int end;
                (end = Array.IndexOf(buffer, (byte)'\n', start, filled - start) + 1) > 0;
                offset += end - start, start = end
            )
            {
                if (buffer.AsSpan(start..end).ContainsAnyExcept(" \t\r\n"u8))
                {
                    yield return (JournalLine.Parse(buffer.AsSpan(start..end), Path), offset, end - start);
                }
            }

            Array.Copy(buffer, start, buffer, 0, filled -= start);
            if (filled == buffer.Length)
            {
                Array.Resize(
                    ref buffer,
                    filled < MaxLineBytes
                        ? 2 * filled
                        : throw new CountDataException(
                            "BeyondLimit",
                            $"{Path}: a line is longer than {MaxLineBytes >> 20} MB, so these are not audit records."
                        )
                );
            }
        }
    }

    private static int Number(Match match, int group) =>
        int.Parse(match.Groups[group].Value, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"^audit-([0-9]{1,6})-of-([0-9]{1,6})\.jsonl$")]
    private static partial Regex NamePattern();
}
