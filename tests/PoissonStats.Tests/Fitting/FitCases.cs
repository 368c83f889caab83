namespace PoissonStats.Tests;

internal static class FitCases
{
    public static FitParameter Get(this CountFit fit, string name, string group = null) =>
        fit.Parameters.Single(p => p.Name == name && p.Group == group);

    public static Dictionary<string, double> Values(params (string Name, double Value)[] values) =>
        values.ToDictionary(v => v.Name, v => v.Value);

    /// <summary>A model's value in each bin, then its derivative by each parameter.</summary>
    public static double[][] Evaluate(ModelNode model, ModelGrid grid, double[] values)
    {
        using ModelBuffers output = ModelBuffers.Rent(grid, [.. Enumerable.Range(0, values.Length)]);
        model.Evaluate(grid, values, output);
        return
        [
            output.Values[..grid.Bins].ToArray(),
            .. values.Select((_, j) => output.Derivative(j)[..grid.Bins].ToArray()),
        ];
    }

    /// <summary>A table from 0.5 to 10 keV, with Poisson counts for a seed, and otherwise the means rounded.</summary>
    public static CountData Table(
        string expression,
        double[] values,
        int? seed = null,
        int bins = 190,
        string group = null
    )
    {
        double[] edges = [.. Enumerable.Range(0, bins + 1).Select(i => 0.5 + (9.5 * i / bins))];
        double[] means = Evaluate(new ModelExpression(expression).Root, new(edges[..^1], edges[1..]), values)[0];
        var random = new RandomStream(seed ?? 0);
        return CountData.Create(
            [.. means.Select(mean => seed is null ? Math.Round(mean) : Sampling.Poisson(random, mean))],
            low: edges[..^1],
            high: edges[1..],
            group: group
        );
    }
}
