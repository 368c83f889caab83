using PoissonStats.Fitting;
using PoissonStats.Fitting.Backgrounds;
using PoissonStats.Fitting.Optimization;
using PoissonStats.Fitting.Parameters;
using PoissonStats.Fitting.Results;
using PoissonStats.Fitting.Search;

namespace PoissonStats;

/// <summary>
/// Fits a model expression to counts by maximum likelihood. One instance may serve many datasets and threads.
/// </summary>
public sealed class CountFitter
{
    private readonly ParameterRules rules;

    /// <summary>Parses the expression and checks the options against it.</summary>
    /// <exception cref="ArgumentException">The expression or an option is at fault.</exception>
    /// <exception cref="CountDataException">A table model cannot be used.</exception>
    public CountFitter(string expression, FitOptions? options = null)
    {
        options = options?.Copy() ?? new FitOptions();
        options.Check();
        rules = new ParameterRules(expression, options);

        // Links that name no group can be followed before there are any.
        bool namesGroups =
            options.Link.Any(link => link.Value.Contains(':')) || rules.All.Any(rule => rule.Qualifier is not null);
        _ = namesGroups ? null : new ParameterPlan(rules, new([("", [])]));
    }

    /// <summary>An earlier fit, from which to start the parameters that the options leave open.</summary>
    internal CountFit? Earlier { get; init; }

    /// <summary>The table models that its fits read.</summary>
    internal IEnumerable<string> Tables => rules.Model.Files.Select(file => file.Path);

    /// <summary>Fits one dataset.</summary>
    /// <exception cref="CountDataException">The model cannot be fitted to the data.</exception>
    public CountFit Fit(CountData data, CancellationToken cancellation = default) => Fit([data], null, cancellation);

    /// <summary>
    /// Fits datasets simultaneously. Those with the same Group share all parameters; any other is a group of its own.
    /// </summary>
    /// <exception cref="CountDataException">The model cannot be fitted to the data.</exception>
    public CountFit Fit(
        IReadOnlyList<CountData> datasets,
        Action<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        if (datasets.Count == 0)
        {
            throw new CountDataException("NoData", $"There are no datasets to fit. Give files, or pipe datasets.");
        }

        List<CountData> spectra = Regions.Rejoin(datasets);
        (ParameterPlan plan, JointObjective joint) = FitAssembly.Of(RulesFor(spectra), spectra, cancellation);
        string[] notes = [.. rules.Notes, .. FitInput.IgnoredBackgrounds(spectra, rules.Options)];
        if (Earlier is not null)
        {
            (FitOptions started, string[] changes) = EarlierStarts.Apply(plan, joint.Groups, Earlier);
            (plan, joint) = FitAssembly.Of(new(rules.Expression, started), spectra, cancellation);
            notes = [.. notes, .. changes];
        }

        JointPoint best = JointStart.Minimize(plan, joint);
        return plan.Options.Confidence is double confidence && best.Converged
            ? new IntervalSearch(plan, joint, confidence, progress).Run(best, notes)
            : new FitSummary(plan, joint, best).ToFit(notes);
    }

    // A spline's knots wait for the range of the data.
    private ParameterRules RulesFor(List<CountData> spectra) =>
        rules.Model.Components.Any(component => component.NeedsSpan)
            ? new(
                rules.Expression,
                rules.Options with
                {
                    Span = FitTarget.PositiveSpan(spectra.Select(FitInput.FoldingOf)),
                }
            )
            : rules;
}
