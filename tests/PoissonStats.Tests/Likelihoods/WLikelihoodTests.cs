namespace PoissonStats.Tests;

[Trait("Uses", "Vectors")]
public class WLikelihoodTests
{
    // The reference is the formula for one bin. A model or a scale of 0 leaves the vector loop part way.
    [Theory]
    [InlineData(-1, -1)]
    [InlineData(17, -1)]
    [InlineData(-1, 30)]
    public void ManyBinsAtOnceGiveTheTermsOfEach(int zeroModel, int zeroScale)
    {
        var random = new Random(zeroModel + zeroScale + 5);
        double[] Make(Func<int, double> value) => [.. Enumerable.Range(0, 203).Select(value)];
        double[] model = Make(i => i == zeroModel ? 0 : Math.Pow(10, (8 * random.NextDouble()) - 6));
        var likelihood = new WLikelihood(
            new(Make(_ => random.Next(3) * random.Next(20)))
            {
                BackgroundCounts = Make(_ => random.Next(3) * random.Next(20)),
                BackgroundScale = Make(i => i == zeroScale ? 0 : Math.Pow(10, (4 * random.NextDouble()) - 3)),
            }
        );
        double[] slopes = new double[model.Length];
        double[] weights = new double[model.Length];
        BinTerms[] terms = [.. model.Select((mean, i) => likelihood.InBin(i, mean))];

        Near.Relative(terms.Sum(term => term.Statistic), likelihood.Evaluate(model, slopes, weights), 1e-13);
        Assert.Equal(terms.Select(term => term.Slope), slopes);
        Assert.Equal(terms.Select(term => term.Variance > 0 ? 1 / term.Variance : 0), weights);
    }
}
