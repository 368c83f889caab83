namespace PoissonStats.Tests;

internal static class Draws
{
    /// <summary>Poisson counts from a falling model with the given mean per bin.</summary>
    public static CountData PowerLaw(int bins, double level, long seed)
    {
        double[] shape = [.. Enumerable.Range(0, bins).Select(i => Math.Pow(1 + (4.0 * i / bins), -1.5))];
        double scale = level / shape.Average();
        double[] model = [.. shape.Select(value => value * scale)],
            counts = new double[bins];
        Sampling.Poisson(new RandomStream(seed), model, counts);
        return CountData.Create(counts, model);
    }

    /// <summary>The data with their model refitted in normalisation and slope, by W where there is a background.</summary>
    public static CountData Fitted(CountData data)
    {
        var fit = new LogLinearFit(data.Model, Legendre.Basis(data.Model, 2));
        Assert.True(fit.Fit(CountLikelihood.Of(data)));
        return data with { Model = fit.Means };
    }
}
