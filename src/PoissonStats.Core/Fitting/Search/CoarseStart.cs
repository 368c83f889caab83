using PoissonStats.Models;
using PoissonStats.Models.Expressions;

namespace PoissonStats.Fitting.Search;

/// <summary>
/// The search for a continuum's minimum takes dozens of evaluations, or thousands if there are several, but needs no
/// detail. Where the response has far finer energies than such a model, it runs on merged ones, and only its result is
/// fitted on the real ones.
/// </summary>
internal static class CoarseStart
{
    private const int LeastGain = 3;

    // In ln E. In a narrower band an absorption edge says more than the broad shape does, and merging blurs it.
    private const double LeastCoverage = 1;

    public static double[] Find(FitProblem group, int[] held, CancellationToken cancellation)
    {
        bool IsFine(FitTarget target) =>
            target.Folding.LogCoverage > LeastCoverage
            && target.Folding.Grid.Bins > LeastGain * CoarseGrid.Of(target.Folding.Grid).Starts.Length;

        if (!group.Terms.TrueForAll(IsBroad) || !Array.TrueForAll(group.Targets, IsFine))
        {
            return new StartSearch(group, held, cancellation).Run();
        }

        FitProblem coarse = group with { Targets = Array.ConvertAll(group.Targets, Merged) };
        double[] found = new StartSearch(coarse, held, cancellation).Run();
        var space = new SearchSpace(group, held, cancellation);
        return space.Over(space.Free).Run(space.Evaluate(found)).Values;
    }

    private static bool IsBroad(ModelTerm term) =>
        term.Component is { File: null, IsSmooth: true, IsFeature: false } && term.SlotOf(ParameterKind.Knot) < 0;

    private static FitTarget Merged(FitTarget target) =>
        target with
        {
            Parts = Array.ConvertAll(target.Parts, part => part with { Folding = part.Folding.Merged() }),
        };
}
