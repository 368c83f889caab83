using PoissonStats.Common;

namespace PoissonStats.Audit;

/// <summary>A <see cref="NamePattern"/> for paths: a * also stands for folders, and \ is taken for /.</summary>
internal static class Wildcards
{
    public static bool Match(string pattern, string text)
    {
        // ./a/, /a/ and a/ all mean a/*.
        pattern = pattern.Replace('\\', '/');
        pattern = (pattern.StartsWith("./", StringComparison.Ordinal) ? pattern[2..] : pattern).TrimStart('/');
        return NamePattern.Matches(pattern.EndsWith('/') ? $"{pattern}*" : pattern, text);
    }

    public static bool MatchAny(IReadOnlyList<string> patterns, string text) =>
        patterns.Any(pattern => Match(pattern, text));
}
