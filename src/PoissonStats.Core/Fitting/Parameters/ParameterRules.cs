using PoissonStats.Common;
using PoissonStats.Models;
using PoissonStats.Models.Expressions;

namespace PoissonStats.Fitting.Parameters;

/// <summary>
/// The options of a fit, checked against its models before there are any data. The slots are the models' parameters,
/// followed by the new names of links.
/// </summary>
internal sealed class ParameterRules
{
    private const int MaxLinkNames = 32;

    private readonly List<ParameterRule> rules = [];

    public ParameterRules(string expression, FitOptions options)
    {
        Expression = expression;
        Model = FitModel.Parse(expression, options);
        Options = options with { Folder = options.Folder ?? Environment.CurrentDirectory, Tables = Model.Files };
        Names = [.. Model.Names];
        Add(options.Link.OrderBy(link => link.Key, StringComparer.OrdinalIgnoreCase), rule => rule.Link, WithLink);
        int[] added = [.. Enumerable.Range(0, Names.Count).Skip(Model.Size)];
        Definitions =
        [
            .. Model.Definitions,
            .. added.Select(j => new ParameterDefinition(Names[j], ParameterKind.Coefficient)),
        ];
        Globals = [.. options.Global.SelectMany(FindAll), .. added];
        PerDataset = [.. options.PerDataset.SelectMany(FindAll)];
        Add(options.Start, rule => rule.Start, (rule, value) => rule with { Start = value });
        Add(options.Freeze, rule => rule.Frozen, (rule, value) => rule with { Frozen = value });
        Add(options.Limit, rule => rule.Limits, (rule, value) => rule with { Limits = value });
        new RuleChecks(this).Run();
    }

    public string Expression { get; }

    public FitOptions Options { get; }

    public FitModel Model { get; }

    public List<string> Names { get; }

    public ParameterDefinition[] Definitions { get; }

    public HashSet<int> Globals { get; }

    /// <summary>The parameters of which each dataset of a group has its own.</summary>
    public HashSet<int> PerDataset { get; }

    public IReadOnlyList<ParameterRule> All => rules;

    /// <summary>What the user must be told about the options.</summary>
    public IEnumerable<string> Notes =>
        Options.Abundance is { } table && Model.Abundance is null
            ? [$"The abundances of {table} are not used: only the phabs and tbabs families take them."]
            : [];

    /// <summary>The rule for all data.</summary>
    public ParameterRule General(int slot) =>
        rules.Find(rule => rule.Qualifier is null && rule.Slot == slot) ?? new(null, slot);

    public int Find(string name) => IndexOf(name) is >= 0 and int slot ? slot : throw Unknown(name);

    private int IndexOf(string name)
    {
        int slot = Model.Find(name);
        return slot >= 0 ? slot : Names.FindIndex(known => known.Equals(name, StringComparison.OrdinalIgnoreCase));
    }

    // A wildcard passes over what is linked, and over the background unless it names it.
    private int[] FindAll(string pattern)
    {
        if (!NamePattern.HasWildcards(pattern))
        {
            return [Find(pattern)];
        }

        bool wantsBackground = pattern.StartsWith(FitModel.BackgroundPrefix, StringComparison.OrdinalIgnoreCase);
        string spelled = ComponentNames.ExpandParameter(pattern);
        bool IsMeant(int slot) =>
            NamePattern.Matches(spelled, Names[slot])
            && Model.IsOfBackground(slot) == wantsBackground
            && General(slot).Link is null;

        int[] slots = [.. Enumerable.Range(0, Model.Size).Where(IsMeant)];
        return slots.Length > 0 ? slots : throw Unknown(pattern);
    }

    private ArgumentException Unknown(string name) =>
        new($"The model has no parameter '{name}'. {Spelling.Advice(ComponentNames.ExpandParameter(name), Names)}");

    private ParameterRule WithLink(ParameterRule rule, string text)
    {
        Arguments.Require(
            rule.Slot < Model.Size,
            $"{Names[rule.Slot]} is a new name of a link, and cannot be linked itself."
        );
        _ = new LinkExpression(text, key => new(FindOrAdd(Model.Split(key).Name)));
        return rule with { Link = text };
    }

    private int FindOrAdd(string name)
    {
        // A bare "Norm" is a slip for "powerlaw.Norm" far more often than it is a new parameter.
        bool IsSlip() =>
            name.Contains('.') || Model.Source.Terms.Exists(term => Model.Find($"{term.Label}.{name}") >= 0);

        if (IndexOf(name) < 0 && !IsSlip())
        {
            Arguments.Require(
                Names.Count - Model.Size < MaxLinkNames,
                $"Links may bring in at most {MaxLinkNames} new names."
            );
            Names.Add(name);
        }

        return Find(name);
    }

    private void Add<T>(
        IEnumerable<KeyValuePair<string, T>> given,
        Func<ParameterRule, object?> field,
        Func<ParameterRule, T, ParameterRule> with
    )
    {
        foreach ((string key, T value) in given)
        {
            (string? qualifier, string name) = Model.Split(key);
            int slot = Find(name);
            int place = rules.FindIndex(rule =>
                rule.Slot == slot && string.Equals(rule.Qualifier, qualifier, StringComparison.OrdinalIgnoreCase)
            );
            if (place < 0)
            {
                place = rules.Count;
                rules.Add(new(qualifier, slot));
            }

            Arguments.Require(
                field(rules[place]) is null,
                $"{Names[slot]} is {(value is string ? "linked" : "given")} twice."
            );
            rules[place] = with(rules[place], value);
        }
    }
}
