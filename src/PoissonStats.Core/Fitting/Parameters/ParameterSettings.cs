namespace PoissonStats.Fitting.Parameters;

/// <summary>What one option says of the parameters, each for one data group or, without a group, for all.</summary>
internal sealed class ParameterSettings<T>
    where T : struct
{
    private readonly Dictionary<(string? Group, int Slot), T> table = [];
    private readonly List<string> groups = [];

    /// <summary>The groups' names are in upper case.</summary>
    public IEnumerable<(string? Group, int Slot, T Value)> Entries =>
        table.Select(entry => (entry.Key.Group, entry.Key.Slot, entry.Value));

    /// <summary>The groups' names as they were typed.</summary>
    public IEnumerable<string> Groups => groups;

    public bool TryAdd(string? group, int slot, T value)
    {
        if (group is not null)
        {
            groups.Add(group);
        }

        return table.TryAdd(Key(group, slot), value);
    }

    public bool HasExactly(string? group, int slot) => table.ContainsKey(Key(group, slot));

    /// <summary>The group's own value, or else the one for all groups.</summary>
    public T? For(string? group, int slot)
    {
        bool found = table.TryGetValue(Key(group, slot), out T value) || table.TryGetValue((null, slot), out value);
        return found ? value : null;
    }

    private static (string?, int) Key(string? group, int slot) => (group?.ToUpperInvariant(), slot);
}
