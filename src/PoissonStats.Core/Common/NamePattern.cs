using System.IO.Enumeration;

namespace PoissonStats.Common;

/// <summary>Patterns with * and ?, in any letter case.</summary>
internal static class NamePattern
{
    public static bool Matches(string pattern, string name) => FileSystemName.MatchesSimpleExpression(pattern, name);

    public static bool HasWildcards(string text) => text.AsSpan().ContainsAny('*', '?');
}
