using PoissonStats.Common;
using static PoissonStats.Formats.Tables.ColumnNames;

namespace PoissonStats.Formats.Tables;

/// <summary>Which column of a table plays which role, from the columns' names.</summary>
internal sealed class ColumnMap
{
    private const int Absent = -1;

    private readonly int[] columns = new int[Roles];
    private readonly IReadOnlyList<string> names;
    private readonly string[] keys;

    /// <summary>Maps the columns, and refuses names that are missing or leave a choice.</summary>
    public ColumnMap(IReadOnlyList<string> names, ImportOptions options, string place)
    {
        this.names = names;
        keys = [.. names.Select(Key)];
        Array.Fill(columns, Absent);

        // The columns that the user named are taken first.
        AssignRoles(options, place, namedByUser: true);
        AssignRoles(options, place, namedByUser: false);
        if (!Has(ColumnRole.Counts))
        {
            throw new CountDataException(
                "MissingColumn",
                $"{place}: no column is named Counts, Count, Data or Observed. The columns are {List(names)}.",
                Remedy.NameCountsColumn
            );
        }

        if (Has(ColumnRole.Low) && Has(ColumnRole.High))
        {
            Drop(ColumnRole.Center);
        }
        else
        {
            Drop(ColumnRole.Low);
            Drop(ColumnRole.High);
        }

        bool halfABackground =
            !(Has(ColumnRole.BackgroundCounts) && Has(ColumnRole.BackgroundScale))
            && Present(ColumnRole.BackgroundCounts, ColumnRole.BackgroundScale).Length > 0;
        if (halfABackground && !options.NoBackground)
        {
            Warning = "The background was left out: it needs both a BackgroundCounts and a BackgroundScale column.";
        }

        if (halfABackground || options.NoBackground)
        {
            Drop(ColumnRole.BackgroundCounts);
            Drop(ColumnRole.BackgroundError);
            Drop(ColumnRole.BackgroundScale);
        }
    }

    public string? Warning { get; }

    public string? Ignored
    {
        get
        {
            string[] ignored = [.. names.Where((name, column) => name.Length > 0 && RoleOf(column) < 0)];
            return ignored.Length > 0 ? List(ignored) : null;
        }
    }

    /// <summary>The roles present that hold a number for each bin.</summary>
    public ColumnRole[] Numbers => Present(ColumnRole.Counts, ColumnRole.BackgroundScale);

    /// <summary>The roles present that say which dataset a row belongs to.</summary>
    public ColumnRole[] Labels => Present(ColumnRole.Group, ColumnRole.DatasetExposure);

    /// <summary>The column's position, or −1.</summary>
    public int this[ColumnRole role] => columns[(int)role];

    public int[] Positions(ColumnRole[] roles) => Array.ConvertAll(roles, role => this[role]);

    public bool Has(ColumnRole role) => this[role] >= 0;

    public string Name(ColumnRole role) => NumberText.Excerpt(names[this[role]]);

    /// <summary>The unit in a column's name, as in "Low (keV)" or "Counts/s".</summary>
    public string? Unit(ColumnRole role)
    {
        string unit = Has(role) ? ColumnNames.Unit(names[this[role]]) : "";
        if (unit.Length == 0)
        {
            return null;
        }

        return role < ColumnRole.Low ? unit : unit.TrimStart('/', ' ');
    }

    public string Describe()
    {
        List<string> used = [];
        for (int column = 0; column < names.Count; column++)
        {
            var role = (ColumnRole)RoleOf(column);
            if (role is >= 0 and <= ColumnRole.Group)
            {
                string name = Name(role);
                used.Add(Same(name, role.ToString()) ? name : $"{name} as {role}");
            }
        }

        string description = string.Join(", ", used);
        return Ignored is { } ignored ? $"{description}; ignored: {ignored}" : description;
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

    private static Remedy RemedyForAmbiguous(ColumnRole role) =>
        role switch
        {
            ColumnRole.Counts => Remedy.PickCountsColumn,
            ColumnRole.Model => Remedy.PickModelColumn,
            ColumnRole.Error => Remedy.PickErrorColumn,
            ColumnRole.Group => Remedy.PickGroupColumn,
            _ => Remedy.RenameColumns,
        };

    private int RoleOf(int column) => Array.IndexOf(columns, column);

    private void Drop(ColumnRole role) => columns[(int)role] = Absent;

    private ColumnRole[] Present(ColumnRole first, ColumnRole last)
    {
        var roles = new ColumnRole[columns.Length];
        int count = 0;
        for (ColumnRole role = first; role <= last; role++)
        {
            if (Has(role))
            {
                roles[count] = role;
                count++;
            }
        }

        return roles[..count];
    }

    private void AssignRoles(ImportOptions options, string place, bool namedByUser)
    {
        for (ColumnRole role = 0; (int)role < columns.Length; role++)
        {
            string? chosen = Chosen(role, options);
            bool named = chosen is not null;
            if (named == namedByUser)
            {
                columns[(int)role] = Find(role, chosen, place);
            }
        }
    }

    private int Find(ColumnRole role, string? chosen, string place)
    {
        List<int> found = chosen is null ? Candidates(role) : Candidates(chosen);
        if (found.Count > 1)
        {
            string rivals = List(found.ConvertAll(column => names[column]));
            throw new CountDataException(
                "AmbiguousColumns",
                $"{place}: the columns {rivals} could each be {role}.",
                RemedyForAmbiguous(role)
            );
        }

        if (found.Count == 0 && chosen is not null)
        {
            throw new CountDataException(
                "MissingColumn",
                $"{place}: there is no column '{chosen}' to use as {role}. The columns are {List(names)}."
            );
        }

        return found.Count == 0 ? Absent : found[0];
    }

    private List<int> Candidates(string chosen)
    {
        List<int> exact = FreeColumns(names, [chosen]);
        return exact.Count > 0 ? exact : FreeColumns(keys, [Key(chosen)]);
    }

    private List<int> Candidates(ColumnRole role)
    {
        string[] synonyms = ColumnNames.Of(role);
        if (role != ColumnRole.Center)
        {
            List<int> preferred = FreeColumns(keys, [synonyms[0]]);
            return preferred.Count > 0 ? preferred : FreeColumns(keys, synonyms);
        }

        // A table may well have both Energy and Channel, so the centres are never ambiguous.
        foreach (string synonym in synonyms)
        {
            if (FreeColumns(keys, [synonym]) is [int first, ..])
            {
                return [first];
            }
        }

        return [];
    }

    /// <summary>The columns without a role so far whose title is one of those wanted.</summary>
    private List<int> FreeColumns(IReadOnlyList<string> titles, string[] wanted)
    {
        List<int> matches = [];
        for (int column = 0; column < titles.Count; column++)
        {
            if (IsAny(titles[column], wanted) && RoleOf(column) < 0)
            {
                matches.Add(column);
            }
        }

        return matches;
    }
}
