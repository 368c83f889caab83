using System.Globalization;
using System.Text.RegularExpressions;
using PoissonStats.Common;
using PoissonStats.Formats.Fits;

namespace PoissonStats.Formats.Ogip;

/// <summary>
/// A file name as OGIP keywords give it, with an extension in [ ] and a row or spectrum number in { }.
/// </summary>
internal sealed partial record FileReference(string Path, string? Extension = null, int? Number = null)
{
    /// <summary>What follows the path.</summary>
    public string Part => (Extension is null ? "" : $"[{Extension}]") + (Number is null ? "" : $"{{{Number}}}");

    /// <summary>A name that a user typed. A file that is really called so wins over its reading as a part.</summary>
    public static FileReference Given(string text) => File.Exists(text) ? new(text) : Parse(text);

    public static bool IsNone(string? text) =>
        string.IsNullOrWhiteSpace(text) || text.Equals("none", StringComparison.OrdinalIgnoreCase);

    public static FileReference Parse(string text)
    {
        Match match = Suffixes().Match(text);
        Group extension = match.Groups["extension"];
        Group number = match.Groups["number"];
        return new(
            text[..match.Index],
            extension.Success ? extension.Value : null,
            number.Success ? int.Parse(number.Value, CultureInfo.InvariantCulture) : null
        );
    }

    /// <summary>
    /// Looks for the file from the spectrum's folder: as named, then by its last part, each zipped or not.
    /// </summary>
    public FileReference? FindFrom(string spectrumPath)
    {
        string folder = System.IO.Path.GetDirectoryName(System.IO.Path.GetFullPath(spectrumPath))!;
        string last = Path[(Path.LastIndexOfAny(['/', '\\']) + 1)..];

        // On Windows, merely asking whether \\host\share exists would contact a host of the file's choosing.
        bool remote = Path is ['/' or '\\', '/' or '\\' or '?', ..] || Path.Contains("://", StringComparison.Ordinal);
        string[] names = remote ? [last] : [Path, last];
        string? found = names
            .SelectMany(ZippedOrNot)
            .Select(name => System.IO.Path.Combine(folder, name))
            .FirstOrDefault(File.Exists);
        return found is null ? null : this with { Path = System.IO.Path.GetFullPath(found) };
    }

    /// <summary>Those of the units that the part in [ ] allows.</summary>
    public List<FitsUnit> Select(IEnumerable<FitsUnit> units) => [.. units.Where(Allows)];

    /// <summary>The entry in { }, from 0.</summary>
    public int Numbered(int entries) =>
        Number is { } number && number >= 1 && number <= entries
            ? number - 1
            : throw new CountDataException(
                "AmbiguousRow",
                $"{this}: the file has {Plural.Of(entries, "entry", "entries")}, "
                    + $"and the number in braces counts from 1."
            );

    public override string ToString() => Path + Part;

    private static string[] ZippedOrNot(string name) =>
        GzipName.IsZipped(name) ? [name, GzipName.Unzipped(name)] : [name, name + ".gz", name + ".GZ"];

    private bool Allows(FitsUnit unit) =>
        Extension is null || unit.IsNamed(Extension) || Extension == unit.Index.ToString(CultureInfo.InvariantCulture);

    [GeneratedRegex(@"(\[(?<extension>[A-Za-z0-9_ .-]{1,68})\])?(\{(?<number>[0-9]{1,9})\})?\z")]
    private static partial Regex Suffixes();
}
