using PoissonStats.Common;
using PoissonStats.Formats.Ogip;

namespace PoissonStats.Audit.Rules;

/// <summary>The rules of a file, of which the first that matches applies.</summary>
internal sealed record AuditRules(string Path, AuditRule[] Rules, SourceTable? Sources)
{
    public IEnumerable<AuditRecipe> Recipes => Rules.Select(rule => rule.Recipe).OfType<AuditRecipe>();

    /// <summary>The rule for a file, if any. The file is opened only if a rule asks for its header.</summary>
    /// <param name="entry">The file.</param>
    /// <param name="identity">What it is.</param>
    /// <param name="earlier">The rule by which it was last judged.</param>
    public AuditRule? Find(ArchiveEntry entry, Lazy<FileIdentity> identity, string? earlier)
    {
        AuditRule[] byPath = Array.FindAll(Rules, rule => rule.Admits(entry.RelativePath));
        if (Array.Find(byPath, rule => !rule.NeedsHeader || rule.Admits(identity.Value)) is { } matched)
        {
            return matched;
        }

        // A spectrum that has lost its header must fail, and not slip through as something that no rule is for.
        bool MayHaveBeenFor(AuditRule rule) =>
            rule.Recipe is not null
            && (
                identity.Value.Kind == FileKind.Damaged
                || (identity.Value.Kind == FileKind.Other && rule.Name == earlier)
            );

        return Array.Find(byPath, MayHaveBeenFor);
    }

    /// <summary>A rule's recipe with what depends on the file: its companions, and the values of its source.</summary>
    /// <exception cref="CountDataException">A pattern does not name one companion.</exception>
    public AuditRecipe Complete(AuditRecipe recipe, ArchiveEntry entry, FileIdentity file)
    {
        ImportOptions import = recipe.Import with
        {
            Response = Locate(recipe.Import.Response, entry),
            Arf = Locate(recipe.Import.Arf, entry),
            Background = Locate(recipe.Import.Background, entry),
        };
        Dictionary<string, double>? frozen = Sources?.Find(entry.RelativePath, file.Object);
        string values = string.Join(' ', frozen?.Select(each => Text.Invariant($"{each.Key}={each.Value:R}")) ?? []);
        string? note = frozen is null ? Sources?.Absence(recipe, file.Object) : null;
        return recipe with
        {
            Import = import,
            Frozen = frozen ?? recipe.Frozen,
            Note = note,
            Settings = string.Join('\n', recipe.Settings, import.Response, import.Arf, import.Background, values, note),
        };
    }

    private static string OnlyMatch(string folder, string pattern, ArchiveEntry entry)
    {
        string[] found =
        [
            .. Directory
                .EnumerateFiles(folder)
                .Where(file => Wildcards.Match(pattern, System.IO.Path.GetFileName(file))),
        ];
        return found is [var only]
            ? only
            : throw new CountDataException(
                "MissingFile",
                $"{entry.Path}: its rule needs one file named {pattern} beside it, and there are {found.Length}."
            );
    }

    // Beside the spectrum, beside the rules, or below the archive.
    private string? Locate(string? name, ArchiveEntry entry)
    {
        if (name is null || System.IO.Path.IsPathRooted(name))
        {
            return name;
        }

        FileReference reference = FileReference.Parse(name);
        string beside = System.IO.Path.GetDirectoryName(entry.Path)!;
        if (NamePattern.HasWildcards(reference.Path))
        {
            return OnlyMatch(beside, reference.Path, entry) + reference.Part;
        }

        string[] folders = [beside, System.IO.Path.GetDirectoryName(Path)!, entry.Path[..^entry.RelativePath.Length]];
        string[] places = Array.ConvertAll(folders, folder => System.IO.Path.GetFullPath(reference.Path, folder));
        return (Array.Find(places, File.Exists) ?? places[0]) + reference.Part;
    }
}
