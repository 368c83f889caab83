using PoissonStats.Numerics;

namespace PoissonStats.Likelihoods;

/// <summary>C of the source's counts and a background whose mean in each bin is taken as exact.</summary>
internal sealed class KnownBackgroundLikelihood(CountData data, double[] background) : Likelihood(data)
{
    private readonly CashLikelihood cash = new(data);

    public override FitStatistic Statistic => FitStatistic.CStat;

    public override double Evaluate(double[] model, double[] slopes, double[] curvatures, bool expected = true) =>
        Array.TrueForAll(model, mean => mean >= 0)
            ? cash.Evaluate(TotalMean(model), slopes, curvatures, expected)
            : double.PositiveInfinity;

    public override double[] TotalMean(double[] model) => Columnwise.Sum(model, background);

    public override double[] Variance(double[] model) => TotalMean(model);

    public override CountData Draw(RandomStream random, double[] model, bool keepTotals) =>
        cash.Draw(random, TotalMean(model), keepTotals);
}
