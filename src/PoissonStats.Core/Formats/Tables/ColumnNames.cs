namespace PoissonStats.Formats.Tables;

/// <summary>The names that columns go by, and how they are compared.</summary>
internal static class ColumnNames
{
    private const int MostListed = 12;

    // In the order of ColumnRole, and within a role in order of preference.
    private static readonly string[][] Synonyms =
    [
        ["Counts", "Count", "Data", "Observed", "Rate"],
        ["Model", "Expected", "Predicted"],
        ["Error"],
        ["Low", "XLO", "EMin", "BinLo", "EnergLo", "EnergyLo", "ELo"],
        ["High", "XHI", "EMax", "BinHi", "EnergHi", "EnergyHi", "EHi"],
        ["Energy", "Wavelength", "Time", "X", "Channel"],
        ["BackgroundCounts"],
        ["BackgroundError"],
        ["BackgroundScale"],
        ["Group"],
        ["DatasetName"],
        ["DatasetNumber"],
        ["DatasetUnit"],
        ["DatasetExposure"],
    ];

    private static readonly string[] UnitsAfterSlash = ["s", "sec", "bin", "keV", "eV", "nm", "Angstrom"];

    public static int Roles => Synonyms.Length;

    public static string[] Of(ColumnRole role) => Synonyms[(int)role];

    /// <summary>The position of a column of counts among the names, or −1.</summary>
    public static int FindCounts(string[] names, ImportOptions options)
    {
        string[] wanted = options.CountsColumn is { } chosen ? [Key(chosen)] : Of(ColumnRole.Counts);
        return Array.FindIndex(names, name => IsAny(Key(name), wanted));
    }

    public static bool IsKnown(string name)
    {
        string key = Key(name);
        return Synonyms.Any(synonyms => IsAny(key, synonyms));
    }

    /// <summary>A name without its unit, spaces, underscores and apostrophes.</summary>
    public static string Key(string name) => string.Concat(name[..UnitStart(name)].Where(IsSignificant));

    /// <summary>What follows the name proper, without brackets; empty if there is no unit.</summary>
    public static string Unit(string name) => name[UnitStart(name)..].Trim('(', ')', '[', ']', ' ');

    public static bool Same(string a, string b) => a.Equals(b, StringComparison.OrdinalIgnoreCase);

    public static bool IsAny(string key, string[] synonyms) => synonyms.Contains(key, StringComparer.OrdinalIgnoreCase);

    /// <summary>The first names, fit to be shown in a message.</summary>
    public static string List(IReadOnlyList<string> names)
    {
        string listed = string.Join(", ", names.Take(MostListed).Select(name => NumberText.Excerpt(name)));
        return names.Count > MostListed ? listed + ", ..." : listed;
    }

    private static bool IsSignificant(char c) => !char.IsWhiteSpace(c) && c is not ('_' or '\'' or '\u200B');

    private static int UnitStart(string name)
    {
        int start = name.AsSpan().IndexOfAny("([/");
        if (start <= 0)
        {
            return name.Length;
        }

        if (name[start] != '/')
        {
            return start;
        }

        // A slash starts a unit only if a unit follows: Data/Model is a ratio, not the data.
        string divisor = name[(start + 1)..].Split('/')[0].Trim();
        return IsAny(divisor, UnitsAfterSlash) ? start : name.Length;
    }
}
