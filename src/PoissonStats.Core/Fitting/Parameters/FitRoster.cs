using PoissonStats.Common;
using PoissonStats.Data.Snapshots;

namespace PoissonStats.Fitting.Parameters;

/// <summary>A data group of a fit, or one spectrum in a group of several.</summary>
internal readonly record struct Scope(int Group, int? Dataset = null);

/// <summary>The groups of a fit and the spectra in each, by the names that keys use for them.</summary>
internal sealed class FitRoster((string Name, CountData[] Spectra)[] groups)
{
    public int Groups => groups.Length;

    public static FitRoster Of(FitSnapshot fit) =>
        new(Array.ConvertAll(fit.Groups, group => (group.Name, Spectra(group.Inputs.Select(input => input.Data)))));

    /// <summary>The datasets without the regions from which their backgrounds are taken.</summary>
    public static CountData[] Spectra(IEnumerable<CountData> datasets) =>
        [.. datasets.Where(data => data.Region?.IsBackground != true)];

    public string NameOf(int group) => groups[group].Name;

    public string? DatasetOf(Scope scope) =>
        scope.Dataset is { } dataset ? groups[scope.Group].Spectra[dataset].Name : null;

    /// <summary>The spectra of a group that can have parameters of their own: none if it has only one.</summary>
    public IEnumerable<Scope> Within(int group) =>
        groups[group].Spectra.Length > 1 ? groups[group].Spectra.Select((_, dataset) => new Scope(group, dataset)) : [];

    /// <summary>
    /// What a key names: groups; or else datasets, by their name or as group/dataset; or else those of an instrument.
    /// Only then are * and ? taken as wildcards.
    /// </summary>
    public Scope[] Find(string qualifier)
    {
        bool Exactly(string? name) => qualifier.Equals(name, StringComparison.OrdinalIgnoreCase);
        bool Loosely(string? name) => name is not null && NamePattern.Matches(qualifier, name);

        if (Matching(Exactly) is { Length: > 0 } exact)
        {
            return exact;
        }

        Scope[] found = NamePattern.HasWildcards(qualifier) ? Matching(Loosely) : [];
        IEnumerable<string> known = groups
            .SelectMany(group => group.Spectra.Select(data => data.Name).Prepend(group.Name))
            .Distinct();
        string advice = groups switch
        {
            [(_, [])] => "Leave out its name.",
            [(string only, [_])] => Advice.After($"It has only '{only}'.", Remedy.FitSimultaneously),
            _ when known.FirstOrDefault(name => IsCutFrom(name, qualifier)) is { } whole =>
                $"In a link, write such a name in brackets: [{whole}].",
            _ => Spelling.Advice(qualifier, known),
        };
        return found.Length > 0
            ? found
            : throw new ArgumentException($"This fit has no data group '{qualifier}', and no such dataset. {advice}");
    }

    /// <summary>A key's qualifier that names exactly this.</summary>
    public string Qualifier(Scope scope) =>
        DatasetOf(scope) is { } dataset ? $"{NameOf(scope.Group)}/{dataset}" : NameOf(scope.Group);

    // A link reads 'obs-1:wabs.NH' as obs minus the rest.
    private static bool IsCutFrom(string name, string end) =>
        name.Length > end.Length
        && name.EndsWith(end, StringComparison.OrdinalIgnoreCase)
        && !char.IsLetterOrDigit(name[^(end.Length + 1)]);

    private Scope[] Matching(Func<string?, bool> isMeant)
    {
        Scope[] Datasets(Func<string, CountData, bool> condition) =>
            [
                .. from g in Enumerable.Range(0, groups.Length)
                let spectra = groups[g].Spectra
                from d in Enumerable.Range(0, spectra.Length)
                where condition(groups[g].Name, spectra[d])
                select new Scope(g, spectra.Length > 1 ? d : null),
            ];

        Scope[] found =
        [
            .. Enumerable.Range(0, groups.Length).Where(g => isMeant(groups[g].Name)).Select(g => new Scope(g)),
        ];
        found =
            found.Length > 0 ? found : Datasets((group, data) => isMeant(data.Name) || isMeant($"{group}/{data.Name}"));
        return found.Length > 0 ? found : Datasets((_, data) => isMeant(data.Instrument));
    }
}
