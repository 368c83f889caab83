using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Mono.Cecil;

namespace PoissonStats.Tests;

/// <summary>Holds the core to its layers, and keeps PowerShell out of it.</summary>
public class LayoutTests
{
    // Each folder may use itself and those before it.
    private static readonly string[] Layers =
    [
        "Common",
        "Numerics",
        "Data",
        "Formats",
        "Models",
        "Likelihoods",
        "Fitting",
        "Simulation",
        "Significance",
        "Goodness",
        "Detection",
        "Audit",
        "Reporting",
    ];

    private static readonly ModuleDefinition Core = ModuleDefinition.ReadModule(
        typeof(CountData).Assembly.Location,
        new ReaderParameters { InMemory = true }
    );

    // Public types share one namespace, so only its file tells a type's layer. A partial type has several.
    private static readonly ILookup<string, CoreSource> FilesOfType = (
        from file in CoreSource.All
        from node in file.Root.DescendantNodes(node => node is CompilationUnitSyntax or BaseNamespaceDeclarationSyntax)
        where node is BaseTypeDeclarationSyntax or DelegateDeclarationSyntax
        select (Name: CompiledName(node), File: file)
    ).ToLookup(pair => pair.Name, pair => pair.File);

    private static IEnumerable<(TypeDefinition Type, CoreSource File)> Types =>
        Core.Types.SelectMany(FilesOf, (type, file) => (type, file));

    [Fact]
    public void EveryFileLiesInAKnownLayer() =>
        AssertNone(CoreSource.All.Where(file => Layer(file) < 0).Select(file => file.Path));

    [Fact]
    public void EveryCompiledTypeIsTracedToItsFile() =>
        AssertNone(
            from type in Core.Types
            where type.Namespace.StartsWith("PoissonStats", StringComparison.Ordinal) && !FilesOf(type).Any()
            select type.FullName
        );

    [Fact]
    public void NoTypeUsesALaterLayer() =>
        AssertNone(
            from user in Types
            from used in TypeUses.Of(user.Type)
            from file in FilesOf(used)
            where Layer(file) > Layer(user.File)
            select $"{user.File.Path}: {user.Type.Name} uses {used.Name} of {file.Path}"
        );

    [Fact]
    public void UsesAreSeenInLambdasAndTypeArguments()
    {
        using var tests = ModuleDefinition.ReadModule(typeof(LayoutTests).Assembly.Location);
        string[] used = [.. TypeUses.Of(tests.GetType(typeof(Probe).FullName.Replace('+', '/'))).Select(t => t.Name)];
        Assert.Contains(nameof(CountFitter), used);
        Assert.Contains(nameof(ImportOptions), used);
    }

    // Constants and the members of enums are inlined, and leave no trace in the assembly.
    [Fact]
    public void NoUsingLineNamesALaterLayer() =>
        AssertNone(
            from file in CoreSource.All
            from line in file.Root.DescendantNodes().OfType<UsingDirectiveSyntax>()
            from Match name in Regex.Matches(line.ToString(), @"\bPoissonStats\.(\w+)")
            where Array.IndexOf(Layers, name.Groups[1].Value) > Layer(file)
            select $"{file.Place(line.UsingKeyword)}: {line}"
        );

    [Fact]
    public void PublicTypesShareOneNamespaceAndInternalOnesTakeTheirFolders() =>
        AssertNone(
            from item in Types
            let wanted = item.Type.IsPublic ? "PoissonStats" : $"PoissonStats.{string.Join('.', item.File.Folders)}"
            where item.Type.Namespace != wanted
            select $"{item.File.Path}: {item.Type.FullName} belongs in {wanted}"
        );

    [Fact]
    public void TheCoreReferencesNoPowerShellAssembly() =>
        AssertNone(
            Core.AssemblyReferences.Select(assembly => assembly.Name)
                .Where(name => Regex.IsMatch(name, @"PowerShell|^(System|Microsoft)\.Management\."))
        );

    // Such advice is a Remedy, which the module words.
    [Fact]
    public void NoStringOfTheCoreNamesACmdletOrASwitch() =>
        AssertNone(
            from file in CoreSource.All
            from token in file.Root.DescendantTokens()
            where token.IsKind(SyntaxKind.InterpolatedStringTextToken) || token.Parent is LiteralExpressionSyntax
            where NamesCmdletOrSwitch(token.ValueText)
            select $"{file.Place(token)}: {token.ValueText}"
        );

    [Theory]
    [InlineData("Use -Force.", true)]
    [InlineData("-Width sets it.", true)]
    [InlineData("Drop it (-NoBackground).", true)]
    [InlineData("See Get-CashStatistic.", true)]
    [InlineData("exp(-Depth (E/Threshold)^-3)", false)]
    [InlineData("Norm E^-Index", false)]
    [InlineData("Content-Security-Policy", false)]
    public void AdviceIsToldFromFormulas(string text, bool isAdvice) =>
        Assert.Equal(isAdvice, NamesCmdletOrSwitch(text));

    [Fact]
    public void NoSourceFileLooksLikeATest() =>
        AssertNone(
            CoreSource.Files("src").Where(file => Regex.IsMatch(Path.GetFileName(file), @"^Test|(Tests?|Spec)\.cs$"))
        );

    private static bool NamesCmdletOrSwitch(string text) =>
        Regex.IsMatch(text, @"(^|\s)[('""`]?-[A-Z][a-z]")
        || Regex.IsMatch(text, @"\b(Assert|Compare|Export|Find|Get|Import|Invoke|Measure|Merge|New|Test)-[A-Z]");

    private static int Layer(CoreSource file) => Array.IndexOf(Layers, file.Folders.FirstOrDefault());

    // A file-local type is compiled as <File>F0123…__Name.
    private static IEnumerable<CoreSource> FilesOf(TypeReference type) =>
        FilesOfType[$"{type.Namespace}.{Regex.Replace(type.Name, "^<.*>F[0-9A-F]+__", "")}"];

    private static string CompiledName(SyntaxNode declaration)
    {
        (SyntaxToken name, int arity) = declaration switch
        {
            TypeDeclarationSyntax type => (type.Identifier, type.Arity),
            DelegateDeclarationSyntax type => (type.Identifier, type.Arity),
            _ => (((EnumDeclarationSyntax)declaration).Identifier, 0),
        };
        NameSyntax space = (declaration.Parent as BaseNamespaceDeclarationSyntax)?.Name;
        return arity == 0 ? $"{space}.{name}" : $"{space}.{name}`{arity}";
    }

    // Assert.Empty would show only the first few, cut short.
    private static void AssertNone(IEnumerable<string> findings)
    {
        string[] all = [.. findings.Distinct()];
        Assert.True(all.Length == 0, string.Join('\n', all));
    }

    private static class Probe
    {
        public static Func<object> InLambda() => () => new CountFitter("constant");

        public static int InTypeArgument() => new List<ImportOptions[]>().Count;
    }
}
