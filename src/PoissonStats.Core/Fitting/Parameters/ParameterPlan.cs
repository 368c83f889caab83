using PoissonStats.Common;
using PoissonStats.Models;
using PoissonStats.Models.Expressions;

namespace PoissonStats.Fitting.Parameters;

/// <summary>The model's parameters followed by the links' new names, and what the options say of each.</summary>
internal sealed class ParameterPlan
{
    private const int MaxLinkNames = 32;
    private readonly Dictionary<(string? Group, int Slot), double> starts,
        frozen;
    private readonly Dictionary<(string? Group, int Slot), (double Low, double High)> limits;
    private readonly HashSet<int> globals = [];

    public ParameterPlan(string expression, FitOptions options)
    {
        Expression = expression;
        Options = options;
        Model = new ModelExpression(expression);
        Names = [.. Model.Names];
        Dictionary<int, LinkExpression> links = [];
        foreach ((string name, string text) in options.Link.OrderBy(link => link.Key, StringComparer.OrdinalIgnoreCase))
        {
            int slot = Model.Find(name) is >= 0 and int found ? found : throw Unknown(name, Model.Names);
            Arguments.Require(
                links.TryAdd(slot, new LinkExpression(text, FindOrAdd)),
                $"{Names[slot]} is linked twice."
            );
        }

        Definitions =
        [
            .. Model.Parameters,
            .. Names
                .Skip(Model.Parameters.Length)
                .Select(name => new ParameterDefinition(name, ParameterKind.Coefficient)),
        ];
        globals.UnionWith(options.Global.Select(Find).Concat(Enumerable.Range(0, Size).Skip(Model.Parameters.Length)));
        foreach (int slot in links.Keys)
        {
            Arguments.Require(!IsGlobal(slot), $"{Names[slot]} is linked, so it cannot be global too.");
            AddInOrder(slot, links, []);
        }

        (starts, frozen, limits) = (Resolve(options.Start), Resolve(options.Freeze), Resolve(options.Limit));
        foreach (((string? Group, int Slot) key, double value) in starts.Concat(frozen))
        {
            Arguments.Require(
                !IsLinked(key.Slot),
                $"{Names[key.Slot]} is linked, so it takes no start and cannot be frozen."
            );
            Arguments.Require(
                !starts.ContainsKey(key) || !frozen.ContainsKey(key),
                $"{Names[key.Slot]} has both a start and a frozen value. Give one."
            );
            Arguments.Require(
                double.IsFinite(value) && Definitions[key.Slot].IsDefinedAt(value),
                $"{Names[key.Slot]} cannot be {value}: its formula has no meaning there."
            );
            if (Lookup(limits, key.Group, key.Slot) is (double low, double high))
            {
                RequireWithin(key.Slot, value, low, high);
            }
        }

        foreach (((_, int slot), (double low, double high)) in limits)
        {
            Arguments.Require(
                low < high,
                $"The limits of {Names[slot]} are {low} and {high}, but the first must be below the second. "
                    + $"To hold it at one value, freeze it."
            );
            Arguments.Require(
                low >= 0 || Definitions[slot].IsDefinedAt(low),
                $"The lower limit of {Names[slot]} is {low}, but it cannot be negative."
            );
        }
    }

    public string Expression { get; }

    public FitOptions Options { get; }

    public ModelExpression Model { get; }

    public List<string> Names { get; }

    public ParameterDefinition[] Definitions { get; }

    public int Size => Names.Count;

    /// <summary>The links, each after those that it reads.</summary>
    public List<ParameterLink> Links { get; } = [];

    public bool IsGlobal(int slot) => globals.Contains(slot);

    public bool IsLinked(int slot) => Links.Exists(link => link.Slot == slot);

    public void RequireGroups(string[] groups)
    {
        foreach (
            string group in starts
                .Keys.Concat(frozen.Keys)
                .Concat(limits.Keys)
                .Select(key => key.Group)
                .OfType<string>()
        )
        {
            if (!groups.Contains(group, StringComparer.OrdinalIgnoreCase))
            {
                throw new ArgumentException($"This fit has no data group '{group}'. {Spelling.Advice(group, groups)}");
            }
        }
    }

    /// <summary>The limits, given values and freedom of the parameters in one data group.</summary>
    public ParameterBox Box(string group, AxisRange own, AxisRange all)
    {
        var box = new ParameterBox(Definitions);
        for (int j = 0; j < Size; j++)
        {
            double? start = Lookup(starts, group, j),
                held = Lookup(frozen, group, j);
            held = starts.ContainsKey((group.ToUpperInvariant(), j)) ? null : held;
            held ??= start is null && !IsLinked(j) ? Definitions[j].FrozenAt : null;
            box.Given[j] = held ?? start;
            box.Free[j] = held is null && !IsLinked(j);

            // Limits that come from the data bind only what is fitted freely.
            bool unbound =
                !box.Free[j]
                && Definitions[j].Kind
                    is ParameterKind.Position
                        or ParameterKind.Width
                        or ParameterKind.Scale
                        or ParameterKind.Pivot;
            (box.Low[j], box.High[j]) = Lookup(limits, group, j)
                ?? (
                    unbound
                        ? (double.NegativeInfinity, double.PositiveInfinity)
                        : Definitions[j].Limits.On(IsGlobal(j) ? all : own)
                );
            if (box.Given[j] is double value)
            {
                RequireWithin(j, value, box.Low[j], box.High[j]);
            }
        }

        return box;
    }

    private static T? Lookup<T>(Dictionary<(string? Group, int Slot), T> table, string? group, int slot)
        where T : struct =>
        table.TryGetValue((group?.ToUpperInvariant(), slot), out T value) || table.TryGetValue((null, slot), out value)
            ? value
            : null;

    private static ArgumentException Unknown(string name, IEnumerable<string> names) =>
        new($"The model has no parameter '{name}'. {Spelling.Advice(name, names)}");

    private void RequireWithin(int slot, double value, double low, double high) =>
        Arguments.Require(
            value >= low && value <= high,
            $"{Names[slot]} is given as {value}, outside its limits of {low:G6} and {high:G6}.",
            Remedy.ChangeValueOrLimit
        );

    private int IndexOf(string name) =>
        Model.Find(name) is >= 0 and int slot
            ? slot
            : Names.FindIndex(known => known.Equals(name, StringComparison.OrdinalIgnoreCase));

    private int Find(string name) => IndexOf(name) is >= 0 and int slot ? slot : throw Unknown(name, Names);

    private int FindOrAdd(string name)
    {
        // A bare "Norm" is a slip for "powerlaw.Norm" far more often than it is a new parameter.
        if (
            IndexOf(name) < 0
            && !name.Contains('.')
            && Model.Terms.TrueForAll(term => Model.Find($"{term.Label}.{name}") < 0)
        )
        {
            Arguments.Require(
                Size < Model.Names.Length + MaxLinkNames,
                $"Links may bring in at most {MaxLinkNames} new names."
            );
            Names.Add(name);
        }

        return Find(name);
    }

    private void AddInOrder(int slot, Dictionary<int, LinkExpression> links, int[] path)
    {
        Arguments.Require(
            !path.Contains(slot),
            $"The links are circular: "
                + $"{string.Join(" -> ", path.SkipWhile(step => step != slot).Append(slot).Select(step => Names[step]))}. "
                + $""
                + $"Leave one of them free."
        );
        if (links.TryGetValue(slot, out LinkExpression? link) && !IsLinked(slot))
        {
            foreach (int input in link.Inputs)
            {
                AddInOrder(input, links, [.. path, slot]);
            }

            Links.Add(new(slot, link));
        }
    }

    private Dictionary<(string? Group, int Slot), T> Resolve<T>(IReadOnlyDictionary<string, T> given)
    {
        Dictionary<(string? Group, int Slot), T> table = [];
        foreach ((string key, T value) in given)
        {
            int colon = key.LastIndexOf(':'),
                slot = Find(key[(colon + 1)..]);
            Arguments.Require(colon < 0 || !IsGlobal(slot), $"'{key}' names one group, but {Names[slot]} is global.");
            Arguments.Require(
                table.TryAdd((colon < 0 ? null : key[..colon].ToUpperInvariant(), slot), value),
                $"{Names[slot]} is given twice."
            );
        }

        return table;
    }
}
