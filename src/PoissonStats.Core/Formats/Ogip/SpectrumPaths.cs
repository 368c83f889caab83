using PoissonStats.Formats.Fits;

namespace PoissonStats.Formats.Ogip;

/// <summary>The full names under which a spectrum and its background, if it has one, are written.</summary>
internal sealed record SpectrumPaths(string Source, string? Background)
{
    private const int LongestName = 100;

    public string[] All => Background is null ? [Source] : [Source, Background];

    /// <summary>
    /// In a folder, each dataset gets a file of its own name. Otherwise one gets the path, and several get its name
    /// with -1, -2 and so on.
    /// </summary>
    public static SpectrumPaths[] Of(string path, IReadOnlyList<CountData> datasets)
    {
        if (!Directory.Exists(path))
        {
            return [.. datasets.Select((data, i) => For(data, datasets.Count == 1 ? path : Numbered(path, i + 1)))];
        }

        // Some file systems ignore case.
        HashSet<string> taken = new(StringComparer.OrdinalIgnoreCase);
        Dictionary<string, int> lastNumber = [];
        SpectrumPaths Free(CountData data)
        {
            string plain = Path.Combine(path, FileName(data.Name) + ".pha");
            SpectrumPaths paths = For(data, plain);
            while (paths.All.Any(taken.Contains))
            {
                lastNumber[plain] = lastNumber.GetValueOrDefault(plain, 1) + 1;
                paths = For(data, Numbered(plain, lastNumber[plain]));
            }

            taken.UnionWith(paths.All);
            return paths;
        }

        return [.. datasets.Select(Free)];
    }

    public static string Numbered(string path, int number) => WithSuffix(path, $"-{number}");

    // The background's name stands in a header, where brackets and braces would pick a part of the file.
    private static SpectrumPaths For(CountData data, string source)
    {
        static string Safe(char c, int at) =>
            HeaderCards.CanHold(c) && !@"[]{}\".Contains(c, StringComparison.Ordinal) && (c, at) != (' ', 0)
                ? c.ToString()
                : $"u{(int)c:x4}";

        string name = string.Concat(Path.GetFileName(WithSuffix(source, "_bkg")).Select(Safe));
        return new(source, data.BackgroundCounts is null ? null : Path.Combine(Path.GetDirectoryName(source)!, name));
    }

    private static string WithSuffix(string path, string suffix)
    {
        string unzipped = GzipName.Unzipped(path);
        return path.Insert(unzipped.Length - Path.GetExtension(unzipped).Length, suffix);
    }

    private static string FileName(string name)
    {
        static char Plain(char c) => char.IsAsciiLetterOrDigit(c) || c is '-' or '+' or '.' ? c : '_';

        string plain = string.Concat(name.Take(LongestName).Select(Plain)).Trim('_', '.', '-');
        return plain.Length > 0 ? plain : "spectrum";
    }
}
