using System.Runtime.CompilerServices;
using PoissonStats.Data.Snapshots;
using PoissonStats.Fitting;
using PoissonStats.Fitting.Results;
using PoissonStats.Likelihoods;

namespace PoissonStats.Goodness.Combined;

/// <summary>Every dataset of a fit as the combined test judges it, after one refit of the whole.</summary>
internal sealed class JudgedFit
{
    // The datasets of a joint fit come one by one, and must not each repeat the refit.
    private static readonly ConditionalWeakTable<FitSnapshot, JudgedFit> Recent = [];

    private readonly Dictionary<CountData, JudgedModel> byInput = new(ReferenceEqualityComparer.Instance);
    private readonly double systematicFraction;

    private JudgedFit(FitSnapshot fit, CombinedOptions options, string place)
    {
        systematicFraction = options.SystematicFraction;
        Refit refit = Refit.Of(fit, input => JudgedForm.Of(input, systematicFraction), options.Cancellation)
            ?? throw new CountDataException(
                "NotConverged",
                $"{place}: the model could not be refitted without bias, so there is no verdict. "
                    + $"Freeze the parameters that the data hardly fix."
            );
        Warnings = [.. RefitWarnings.Of(fit, refit)];

        int[] globals = Array.FindAll(fit.Globals, j => !refit.Groups[0].Box.IsAtLimit(j, refit.ValuesOf(0)[j]));
        JudgedModel[][] groups =
        [
            .. fit.Groups.Select(
                (group, g) => Judge(fit, refit.Groups[g], refit.ValuesOf(g), globals, fit.OwnParameters(group).Length)
            ),
        ];
        if (groups is not [[_]])
        {
            groups = JointKnowledge.Share(groups, globals.Length, systematicFraction);
        }

        IEnumerable<FittedInput> inputs = fit.Groups.SelectMany(group => group.Inputs);
        foreach ((FittedInput input, JudgedModel judged) in inputs.Zip(groups.SelectMany(group => group)))
        {
            byInput[input.Data] = judged;
        }
    }

    public string[] Warnings { get; }

    public JudgedModel this[FitPart part] => byInput[part.Group.Inputs[0].Data];

    public static JudgedFit Of(FitSnapshot fit, CombinedOptions options, string place)
    {
        if (Recent.TryGetValue(fit, out JudgedFit? known) && known.systematicFraction == options.SystematicFraction)
        {
            return known;
        }

        var judged = new JudgedFit(fit, options, place);
        if (judged.byInput.Count > 1)
        {
            Recent.AddOrUpdate(fit, judged);
        }

        return judged;
    }

    private static JudgedModel[] Judge(
        FitSnapshot fit,
        FitProblem group,
        double[] values,
        int[] globals,
        int freeParameters
    )
    {
        IEnumerable<int> own = group.Columns.Except(fit.Globals).Where(j => !group.Box.IsAtLimit(j, values[j]));
        FitProblem problem = group with { Columns = [.. globals, .. own] };
        JudgedModel Of(FitTarget target)
        {
            double[][] folded = problem.Fold(target, values);
            MeasurementLikelihood measurements = JudgedForm.Measurements(target.Data with { Model = folded[0] });
            return new(measurements, folded[0], folded[1..], freeParameters);
        }

        return Array.ConvertAll(problem.Targets, Of);
    }
}
