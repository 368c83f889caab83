using PoissonStats.Data.Snapshots;
using PoissonStats.Models;
using PoissonStats.Models.Expressions;

namespace PoissonStats.Fitting.Parameters;

/// <summary>The parameters of a fit to known data: what each slot of each group is, its limits and its link.</summary>
internal sealed class ParameterPlan
{
    private readonly ScopedRules scoped;
    private readonly SlotTable table;
    private readonly List<ParameterLink>[] links;

    /// <summary>The plan for one dataset that has no name.</summary>
    public ParameterPlan(string expression, FitOptions options)
        : this(new ParameterRules(expression, options), new([("", [])])) { }

    public ParameterPlan(ParameterRules rules, FitRoster roster)
    {
        Rules = rules;
        Roster = roster;
        scoped = new(rules, roster);
        table = new(rules, scoped, roster);
        List<ParameterLink> Compile(int group) =>
            new LinkCompiler(rules, scoped, roster, table, group).Compile(
                Enumerable.Range(0, table.FirstTied).Where(slot => IsUsed(group, slot))
            );

        bool hasLinks = rules.Options.Link.Count > 0;
        links = [.. Enumerable.Range(0, roster.Groups).Select(group => hasLinks ? Compile(group) : [])];
        for (int slot = table.FirstTied; slot < table.Size; slot++)
        {
            (int group, int own) = OwnerOf(slot);
            links[group].Insert(0, new(own, new LinkExpression(slot)));
        }

        Names = [.. Enumerable.Range(0, table.Size).Select(slot => rules.Names[table.BaseOf(slot)])];
        Definitions = [.. Enumerable.Range(0, table.Size).Select(slot => rules.Definitions[table.BaseOf(slot)])];
    }

    public ParameterRules Rules { get; }

    public FitRoster Roster { get; }

    public FitOptions Options => Rules.Options;

    /// <summary>The source's model, whose parameters come first.</summary>
    public ModelExpression Model => Rules.Model.Source;

    public string[] Names { get; }

    public ParameterDefinition[] Definitions { get; }

    public static ParameterPlan Of(FitSnapshot fit) =>
        new(new ParameterRules(fit.Expression, fit.Options), FitRoster.Of(fit));

    /// <summary>Whether all groups have one value in a slot. That includes what one group reads of another.</summary>
    public bool IsGlobal(int slot) => Rules.Globals.Contains(slot) || IsTied(slot);

    public bool IsTied(int slot) => slot >= table.FirstTied;

    /// <summary>The group whose variable a tied slot stands for, and its slot there.</summary>
    public (int Group, int Slot) OwnerOf(int tied)
    {
        Variable variable = table.At(0, tied)!.Value;
        return (variable.Scope.Group, table.SlotOf(variable));
    }

    /// <summary>Whether it is one of the new names of links.</summary>
    public bool IsNewName(int slot) => slot >= Rules.Model.Size && slot < Rules.Names.Count;

    /// <summary>A group's links, each after those that it reads.</summary>
    public List<ParameterLink> Links(int group) => links[group];

    public bool IsLinked(int group, int slot) => links[group].Exists(link => link.Slot == slot);

    /// <summary>The value at which a slot is held, if any.</summary>
    public double? HeldValue(int group, int slot) =>
        table.At(group, slot) is { } variable ? scoped.HeldValue(variable.Scope, variable.Slot) : null;

    /// <summary>What the options say of a slot that is in use.</summary>
    public ParameterRule RuleOf(int group, int slot) => scoped.For(ScopeOf(group, slot), table.BaseOf(slot));

    /// <summary>The group or dataset that a slot in use belongs to.</summary>
    public Scope ScopeOf(int group, int slot) => table.At(group, slot)!.Value.Scope;

    /// <summary>
    /// The parameters as a result lists them: the global ones, then each group's, then its datasets'.
    /// </summary>
    public IEnumerable<(int Group, int Slot)> Listed()
    {
        int Shown(int group, int slot) =>
            table.TiedSlotOf(table.At(group, slot)!.Value) is >= 0 and int tied ? tied : slot;

        IEnumerable<(int, int)> own =
            from g in Enumerable.Range(0, Roster.Groups)
            from slot in Enumerable.Range(0, table.FirstTied)
            where !IsGlobal(slot) && IsUsed(g, slot)
            orderby g, ScopeOf(g, slot).Dataset, table.BaseOf(slot)
            select (g, Shown(g, slot));
        return Rules.Globals.Order().Select(slot => (0, slot)).Concat(own);
    }

    /// <summary>For a spectrum of a group, the slots that take the place of some of the models' parameters.</summary>
    public OwnSlot[] OwnSlots(int group, int dataset)
    {
        var scope = new Scope(group, dataset);
        IEnumerable<OwnSlot> all = Enumerable
            .Range(0, Rules.Model.Size)
            .Select(slot => new OwnSlot(slot, table.SlotOf(new(scope, slot))));
        return [.. all.Where(slot => slot.Own != slot.Shared)];
    }

    /// <summary>The limits, given values and freedom of the parameters in one data group.</summary>
    public ParameterBox Box(int group, AxisRange own, AxisRange all)
    {
        var box = new ParameterBox(Definitions);
        for (int j = 0; j < Names.Length; j++)
        {
            Variable variable = table.At(group, j) ?? new(new(group), table.BaseOf(j));
            Fill(box, j, variable, IsGlobal(j) ? all : own, IsLinked(group, j));
            box.Free[j] &= IsUsed(group, j);
        }

        foreach (Scope scope in Roster.Within(group).DefaultIfEmpty(new(group)))
        {
            Rules.Model.RequireNoConflict([
                .. Enumerable.Range(0, Rules.Model.Size).Select(slot => scoped.HeldValue(scope, slot)),
            ]);
        }

        return box;
    }

    // A group's own slot lies idle if each of its datasets has a copy.
    private bool IsUsed(int group, int slot) =>
        table.At(group, slot) is { } variable
        && (
            IsGlobal(slot)
            || variable.Scope.Dataset is not null
            || Roster.Within(group).DefaultIfEmpty(new(group)).Any(scope => table.Meant(scope, slot) == variable)
        );

    private void Fill(ParameterBox box, int j, Variable variable, AxisRange data, bool isLinked)
    {
        (Scope scope, int slot) = variable;
        ParameterRule rule = scoped.For(scope, slot);
        double? held = scoped.HeldValue(scope, slot);
        box.Given[j] = held ?? rule.Start;
        box.Free[j] = held is null && !isLinked;
        box.Stretch[j] = Rules.Model.Stretch(slot, z => scoped.HeldValue(scope, z) ?? scoped.For(scope, z).Start ?? 0);

        // Limits that come from the data bind only what is fitted freely.
        ParameterLimits limits = Definitions[j].Limits;
        AxisRange axis = data.Stretched(box.Stretch[j]);
        (box.Low[j], box.High[j]) = rule.Limits ?? (box.Free[j] ? limits.On(axis) : limits.Fixed);
        if (box.Free[j] && Definitions[j].Kind == ParameterKind.Width && rule.Start >= 0)
        {
            // A line far narrower than a bin has no slope in its width or its place, so it could not move.
            box.Given[j] = Math.Max(rule.Start.Value, box.Clamp(j, limits.On(axis).Low));
        }

        if (box.Given[j] is double value)
        {
            RuleChecks.RequireWithin(Names[j], Definitions[j].Unit, value, box.Low[j], box.High[j]);
        }
    }
}
