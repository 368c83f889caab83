namespace PoissonStats.Tests;

internal static class FitCases
{
    public static FitParameter Get(this CountFit fit, string name, string group = null) =>
        fit.Parameters.Single(p => p.Name == name && p.Group == group);

    public static Dictionary<string, double> Values(params (string Name, double Value)[] values) =>
        values.ToDictionary(v => v.Name, v => v.Value);

    /// <summary>A table from 0.5 to 10 keV, with Poisson counts for a seed, and otherwise the means rounded.</summary>
    public static CountData Table(
        string expression,
        double[] values,
        int? seed = null,
        int bins = 190,
        string group = null
    )
    {
        var model = new ModelExpression(expression);
        double[] edges = [.. Enumerable.Range(0, bins + 1).Select(i => 0.5 + (9.5 * i / bins))];
        double[] means =
        [
            .. Enumerable
                .Range(0, bins)
                .Select(i =>
                    model.Evaluate(
                        new([new(edges[i], edges[i + 1])]),
                        values,
                        new System.Numerics.Vector<double>[values.Length]
                    )[0]
                ),
        ];
        var random = new RandomStream(seed ?? 0);
        return CountData.Create(
            [.. means.Select(mean => seed is null ? Math.Round(mean) : Sampling.Poisson(random, mean))],
            low: edges[..^1],
            high: edges[1..],
            group: group
        );
    }
}
