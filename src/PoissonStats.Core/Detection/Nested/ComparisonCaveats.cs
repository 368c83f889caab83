using PoissonStats.Common;

namespace PoissonStats.Detection.Nested;

/// <summary>The cases in which the p-value of a comparison may not mean what it says.</summary>
internal static class ComparisonCaveats
{
    public static IEnumerable<string> OfFits(IEnumerable<CountData> datasets) =>
        datasets.Select(data => data.Fit?.Warning).OfType<string>();

    public static IEnumerable<string> OfDraws(int draws, int failed, int hits)
    {
        if (hits == 0)
        {
            yield return $"None of {draws} draws improved as much as the data, so the p-value is an upper limit.";
        }

        if (failed > 0.02 * draws)
        {
            yield return $"The p-value leaves out {Plural.Of(failed, "draw")} that could not be refitted.";
        }
    }

    /// <summary>Where the two models are not nested as χ² needs them to be.</summary>
    public static IEnumerable<string> OfNesting(CountFit baseline, CountFit alternative)
    {
        if (Components(baseline).Except(Components(alternative)).Any())
        {
            yield return Advice.After(
                "The baseline has a component that the alternative lacks. "
                    + "χ² holds only if it is a special case of the alternative, inside that one's limits.",
                Remedy.SimulateUnlessNested
            );
        }

        string[] extra = [.. FreeParameters(alternative).Except(FreeParameters(baseline))];
        string[] added = [.. Components(alternative).Except(Components(baseline))];
        bool vanishesAtLimit = extra.Any(name => added.Contains(ComponentOf(name)) && !IsLineNorm(name));
        bool endsAtLimit = alternative.Parameters.Any(parameter => parameter.AtLimit && extra.Contains(parameter.Name));
        if (vanishesAtLimit || endsAtLimit)
        {
            yield return Advice.After(
                "χ² does not hold here: the baseline lies on a limit of the new parameters, "
                    + "or the new component's position or shape is free.",
                Remedy.SimulateOrScan
            );
        }
    }

    private static IEnumerable<string> FreeParameters(CountFit fit) =>
        fit.Parameters.Where(parameter => !parameter.Frozen && !parameter.Linked).Select(parameter => parameter.Name);

    private static IEnumerable<string> Components(CountFit fit) =>
        fit.Parameters.Select(parameter => parameter.Name).Where(name => name.Contains('.')).Select(ComponentOf);

    private static string ComponentOf(string parameter) => parameter.Split('.')[0];

    // Only a line's norm can take either sign; every other component vanishes at a limit, where its shape has no
    // meaning.
    private static bool IsLineNorm(string name)
    {
        bool StartsWith(string component) => name.StartsWith(component, StringComparison.Ordinal);

        return name.EndsWith(".Norm", StringComparison.Ordinal) && (StartsWith("gaussian") || StartsWith("lorentz"));
    }
}
