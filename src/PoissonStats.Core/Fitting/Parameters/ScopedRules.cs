using PoissonStats.Common;
using PoissonStats.Models.Expressions;

namespace PoissonStats.Fitting.Parameters;

/// <summary>The rules of a fit once its groups and datasets are known: which one holds where.</summary>
internal sealed class ScopedRules
{
    private readonly ParameterRules rules;
    private readonly FitRoster roster;
    private readonly Dictionary<(Scope Scope, int Slot), ParameterRule> own = [];

    public ScopedRules(ParameterRules rules, FitRoster roster)
    {
        this.rules = rules;
        this.roster = roster;

        // A name outranks a wildcard.
        IEnumerable<ParameterRule> qualified = rules.All.Where(rule => rule.Qualifier is not null);
        foreach (ParameterRule rule in qualified.OrderBy(rule => NamePattern.HasWildcards(rule.Qualifier!)))
        {
            foreach (Scope scope in roster.Find(rule.Qualifier!))
            {
                Add(scope, rule);
            }
        }
    }

    /// <summary>The rule for a parameter in a group or dataset, with all that it inherits.</summary>
    public ParameterRule For(Scope scope, int slot)
    {
        ParameterRule general = scope.Dataset is null ? rules.General(slot) : For(new(scope.Group), slot);
        return own.GetValueOrDefault((scope, slot))?.Over(general) ?? general;
    }

    /// <summary>The value at which a parameter is held, if any. Any start frees what is frozen by default.</summary>
    public double? HeldValue(Scope scope, int slot)
    {
        ParameterRule rule = For(scope, slot);
        if (IsAnchor(scope, slot))
        {
            return rule.Start is > 0 and double start ? start : 1;
        }

        return rule.Decides ? rule.Frozen : rules.Definitions[slot].FrozenAt;
    }

    /// <summary>
    /// The parameters that a dataset does not share with its group: those that a key or an option gives it, those of
    /// its background, and any that is linked to one of these.
    /// </summary>
    public SortedSet<int> OwnSlots(Scope dataset)
    {
        bool IsOwn(int slot) =>
            own.ContainsKey((dataset, slot))
            || rules.PerDataset.Contains(slot)
            || (rules.Model.IsOfBackground(slot) && !rules.Globals.Contains(slot));

        IEnumerable<int> all = Enumerable.Range(0, rules.Model.Size);
        SortedSet<int> slots = [.. all.Where(IsOwn)];
        int before;
        do
        {
            before = slots.Count;
            slots.UnionWith([.. all.Where(slot => slots.Overlaps(PlainInputs(For(dataset, slot).Link)))]);
        } while (slots.Count > before);
        return slots;
    }

    private void Add(Scope scope, ParameterRule rule)
    {
        string name = rules.Names[rule.Slot];
        Arguments.Require(
            !rules.Globals.Contains(rule.Slot) || (scope.Dataset is not null && rule.Slot < rules.Model.Size),
            $"'{rule.Qualifier}:{name}' names one group, but {name} is global."
        );
        if (own.TryGetValue((scope, rule.Slot), out ParameterRule? first))
        {
            bool isOutranked = !NamePattern.HasWildcards(first.Qualifier!) && NamePattern.HasWildcards(rule.Qualifier!);
            bool clashes = (first.Decides && rule.Decides) || (first.Limits is not null && rule.Limits is not null);
            Arguments.Require(
                isOutranked || !clashes,
                $"{name} of {roster.Qualifier(scope)} is given twice, by '{first.Qualifier}' and by '{rule.Qualifier}'."
            );
            rule = first.Over(rule);
        }

        own[(scope, rule.Slot)] = rule;
    }

    // The parameters that a link reads without naming a group or dataset.
    private List<int> PlainInputs(string? link)
    {
        List<int> inputs = [];
        LinkExpression Note(string key)
        {
            if (rules.Model.Split(key) is (null, string name))
            {
                inputs.Add(rules.Find(name));
            }

            return new(slot: 0);
        }

        _ = link is null ? null : new LinkExpression(link, Note);
        return inputs;
    }

    // Whether it is the norm that is held for a cflux, because the user holds none.
    private bool IsAnchor(Scope scope, int slot)
    {
        bool IsFirstFree(int[] amplitudes) =>
            amplitudes.All(j => For(scope, j).Frozen is null or 0)
            && amplitudes.FirstOrDefault(j => For(scope, j) is { Frozen: null, Link: null }, -1) == slot;

        return rules.Definitions[slot].IsAmplitude && rules.Model.ScaledAmplitudes().Any(IsFirstFree);
    }
}
