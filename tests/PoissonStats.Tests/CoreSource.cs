using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace PoissonStats.Tests;

/// <summary>A parsed file of the core. Its path is relative to the project, with forward slashes.</summary>
internal sealed record CoreSource(string Path, SyntaxNode Root)
{
    public static IReadOnlyList<CoreSource> All { get; } = Read("src/PoissonStats.Core");

    public string[] Folders => Path.Split('/')[..^1];

    /// <summary>The C# files under a folder of the repository, without those that a build wrote.</summary>
    public static IEnumerable<string> Files(string folder)
    {
        string root = System.IO.Path.Combine(Shared.Repository, folder);
        return Directory
            .EnumerateFiles(root, "*.cs", SearchOption.AllDirectories)
            .Select(file => System.IO.Path.GetRelativePath(root, file).Replace('\\', '/'))
            .Where(file => !file.Split('/').Any(part => part is "bin" or "obj"))
            .Order(StringComparer.Ordinal);
    }

    public string Place(SyntaxToken token) => $"{Path}:{token.GetLocation().GetLineSpan().StartLinePosition.Line + 1}";

    private static CoreSource[] Read(string folder) =>
        [
            .. from file in Files(folder)
            let text = File.ReadAllText(System.IO.Path.Combine(Shared.Repository, folder, file))
            select new CoreSource(file, CSharpSyntaxTree.ParseText(text).GetRoot()),
        ];
}
