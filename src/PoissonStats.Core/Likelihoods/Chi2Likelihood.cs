using PoissonStats.Common;
using PoissonStats.Data;
using PoissonStats.Numerics;

namespace PoissonStats.Likelihoods;

/// <summary>χ² = Σ((y − μ)/σ)², for values with Gaussian errors.</summary>
internal sealed class Chi2Likelihood(CountData data) : MeasurementLikelihood(data)
{
    private readonly double[] errors = data.Error!;

    public override FitStatistic Statistic => FitStatistic.Chi2;

    public override bool IsPoisson => false;

    public override string? Warning =>
        ErrorColumn.RestatesCounts(Data)
            ? Advice.After("The errors are guessed from the counts, which biases a fit by χ².", Remedy.OmitStatistic)
            : null;

    public override double Evaluate(double[] model, double[] slopes, double[] curvatures, bool expected = true)
    {
        double sum = 0;
        for (int i = 0; i < model.Length; i++)
        {
            double residual = model[i] - Data.Counts[i];
            curvatures[i] = 1 / (errors[i] * errors[i]);
            slopes[i] = curvatures[i] * residual;
            sum += slopes[i] * residual;
        }

        return sum;
    }

    public override BinTerms InBin(int bin, double mean)
    {
        double variance = errors[bin] * errors[bin];
        double residual = mean - Data.Counts[bin];
        return new(residual * residual / variance, residual / variance, variance);
    }

    public override double[] Variance(double[] model) => Columnwise.Square(errors);

    public override NetNoise NoiseAbout(double[] model)
    {
        double[] none = new double[model.Length];
        double[] variance = Variance(model);
        return new(Data.Counts, variance, none, none, none, variance);
    }

    public override MeasurementLikelihood OfSums(Func<double[], double[]> sum) =>
        new Chi2Likelihood(
            new(sum(Data.Counts)) { Error = Array.ConvertAll(sum(Columnwise.Square(errors)), Math.Sqrt) }
        );

    public override CountData Draw(RandomStream random, double[] model, bool keepTotals) =>
        new([.. model.Select((mean, i) => mean + (errors[i] * random.NextNormal()))]) { Error = errors };
}
