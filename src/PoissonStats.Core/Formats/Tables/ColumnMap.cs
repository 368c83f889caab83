using PoissonStats.Common;

namespace PoissonStats.Formats.Tables;

/// <summary>What a column means. The roles before <see cref="Group"/> hold a number for each bin.</summary>
internal enum ColumnRole
{
    Counts,
    Model,
    Error,
    Low,
    High,
    Center,
    BackgroundCounts,
    BackgroundScale,
    Group,
    DatasetName,
    DatasetNumber,
    DatasetUnit,
    DatasetExposure,
}

/// <summary>Which column of a table plays which role, from the columns' names.</summary>
internal sealed class ColumnMap
{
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
        ["BackgroundScale"],
        ["Group"],
        ["DatasetName"],
        ["DatasetNumber"],
        ["DatasetUnit"],
        ["DatasetExposure"],
    ];

    private readonly int[] columns = new int[Synonyms.Length];
    private readonly IReadOnlyList<string> names;

    /// <summary>Maps the columns, and refuses names that are missing or leave a choice.</summary>
    public ColumnMap(IReadOnlyList<string> names, ImportOptions options, string place)
    {
        this.names = names;
        string[] keys = [.. names.Select(Key)];
        Array.Fill(columns, -1);

        // The columns that the user named are taken first.
        foreach (bool isChosen in (ReadOnlySpan<bool>)[true, false])
        {
            for (ColumnRole role = 0; (int)role < columns.Length; role++)
            {
                if (Chosen(role, options) is not null == isChosen)
                {
                    columns[(int)role] = Find(role, Chosen(role, options), keys, place);
                }
            }
        }

        if (!Has(ColumnRole.Counts))
        {
            throw new CountDataException(
                "MissingColumn",
                $"{place}: no column is named Counts, Count, Data or Observed. The columns are {List(names)}.",
                Remedy.NameCountsColumn
            );
        }

        if (Has(ColumnRole.Low) != Has(ColumnRole.High))
        {
            columns[(int)ColumnRole.Low] = columns[(int)ColumnRole.High] = -1;
        }

        if (Has(ColumnRole.Low))
        {
            columns[(int)ColumnRole.Center] = -1;
        }

        if (Has(ColumnRole.BackgroundCounts) != Has(ColumnRole.BackgroundScale))
        {
            Warning = "The background was left out: it needs both a BackgroundCounts and a BackgroundScale column.";
        }

        if (Warning is not null || options.NoBackground)
        {
            Warning = options.NoBackground ? null : Warning;
            columns[(int)ColumnRole.BackgroundCounts] = columns[(int)ColumnRole.BackgroundScale] = -1;
        }
    }

    public string? Warning { get; }

    public string? Ignored =>
        names.Where((name, column) => name.Length > 0 && RoleOf(column) < 0).ToArray() is { Length: > 0 } ignored
            ? List(ignored)
            : null;

    /// <summary>The roles present that hold a number for each bin.</summary>
    public ColumnRole[] Numbers => Present(ColumnRole.Counts, ColumnRole.BackgroundScale);

    /// <summary>The roles present that say which dataset a row belongs to.</summary>
    public ColumnRole[] Labels => Present(ColumnRole.Group, ColumnRole.DatasetExposure);

    /// <summary>The column's position, or −1.</summary>
    public int this[ColumnRole role] => columns[(int)role];

    /// <summary>The position of a column of counts among the names, or −1.</summary>
    public static int FindCounts(string[] names, ImportOptions options) =>
        Array.FindIndex(names, name =>
            options.CountsColumn is null ? IsAny(Key(name), Synonyms[0]) : Same(Key(name), Key(options.CountsColumn))
        );

    public static bool IsKnown(string name) => Key(name) is var key && Synonyms.Any(synonyms => IsAny(key, synonyms));

    public int[] Positions(ColumnRole[] roles) => Array.ConvertAll(roles, role => this[role]);

    public bool Has(ColumnRole role) => this[role] >= 0;

    public string Name(ColumnRole role) => NumberText.Excerpt(names[this[role]]);

    /// <summary>The unit in a column's name, as in "Low (keV)" or "Counts/s".</summary>
    public string? Unit(ColumnRole role) =>
        Has(role)
        && names[this[role]] is var name
        && name[UnitStart(name)..].Trim('(', ')', '[', ']', ' ') is { Length: > 0 } unit
            ? role < ColumnRole.Low
                ? unit
                : unit.TrimStart('/', ' ')
            : null;

    public string Describe()
    {
        List<string> used = [];
        for (int column = 0; column < names.Count; column++)
        {
            var role = (ColumnRole)RoleOf(column);
            if (role is >= 0 and <= ColumnRole.Group)
            {
                used.Add(Same(Name(role), role.ToString()) ? Name(role) : $"{Name(role)} as {role}");
            }
        }

        return string.Join(", ", used) + (Ignored is null ? "" : $"; ignored: {Ignored}");
    }

    private static string? Chosen(ColumnRole role, ImportOptions options) =>
        role switch
        {
            ColumnRole.Counts => options.CountsColumn,
            ColumnRole.Model => options.ModelColumn,
            ColumnRole.Error => options.ErrorColumn,
            ColumnRole.Group => options.GroupColumn,
            _ => null,
        };

    // A slash starts a unit only if a unit follows: Data/Model is a ratio, not the data.
    private static int UnitStart(string name)
    {
        int start = name.AsSpan().IndexOfAny("([/");
        return
            start > 0
            && (
                name[start] != '/'
                || IsAny(name[(start + 1)..].Split('/')[0].Trim(), ["s", "sec", "bin", "keV", "eV", "nm", "Angstrom"])
            )
            ? start
            : name.Length;
    }

    private static string Key(string name) =>
        string.Concat(name[..UnitStart(name)].Where(c => !char.IsWhiteSpace(c) && c is not ('_' or '\'' or '\u200B')));

    private static bool Same(string a, string b) => a.Equals(b, StringComparison.OrdinalIgnoreCase);

    private static bool IsAny(string key, string[] synonyms) =>
        synonyms.Contains(key, StringComparer.OrdinalIgnoreCase);

    private static string List(IReadOnlyList<string> names) =>
        string.Join(", ", names.Take(12).Select(name => NumberText.Excerpt(name))) + (names.Count > 12 ? ", ..." : "");

    private int RoleOf(int column) => Array.IndexOf(columns, column);

    private ColumnRole[] Present(ColumnRole first, ColumnRole last)
    {
        var roles = new ColumnRole[columns.Length];
        int count = 0;
        for (ColumnRole role = first; role <= last; role++)
        {
            roles[count] = role;
            count += Has(role) ? 1 : 0;
        }

        return roles[..count];
    }

    private int Find(ColumnRole role, string? chosen, string[] keys, string place)
    {
        int[] Where(Func<int, bool> test)
        {
            List<int> matches = [];
            for (int column = 0; column < keys.Length; column++)
            {
                if (test(column) && RoleOf(column) < 0)
                {
                    matches.Add(column);
                }
            }

            return [.. matches];
        }

        string[] synonyms = Synonyms[(int)role];
        int[][] choices = (chosen, role) switch
        {
            (not null, _) => [Where(i => Same(names[i], chosen)), Where(i => Same(keys[i], Key(chosen)))],
            (_, ColumnRole.Center) =>
            [
                .. synonyms.Select(synonym =>
                    Where(i => Same(keys[i], synonym)) is [int first, ..] ? (int[])[first] : []
                ),
            ],
            _ => [Where(i => Same(keys[i], synonyms[0])), Where(i => IsAny(keys[i], synonyms))],
        };
        int[] found = choices.FirstOrDefault(choice => choice.Length > 0) ?? [];
        Remedy remedy = role switch
        {
            ColumnRole.Counts => Remedy.PickCountsColumn,
            ColumnRole.Model => Remedy.PickModelColumn,
            ColumnRole.Error => Remedy.PickErrorColumn,
            ColumnRole.Group => Remedy.PickGroupColumn,
            _ => Remedy.RenameColumns,
        };
        return found switch
        {
            [int column] => column,
            [] when chosen is null => -1,
            [] => throw new CountDataException(
                "MissingColumn",
                $"{place}: there is no column '{chosen}' to use as {role}. The columns are {List(names)}."
            ),
            _ => throw new CountDataException(
                "AmbiguousColumns",
                $"{place}: the columns {List([.. found.Select(i => names[i])])} could each be {role}.",
                remedy
            ),
        };
    }
}
