using PoissonStats.Common;
using PoissonStats.Numerics;

namespace PoissonStats.Likelihoods;

/// <summary>χ² = Σ((y − μ)/σ)², for values with Gaussian errors.</summary>
internal sealed class Chi2Likelihood(CountData data) : Likelihood(data)
{
    private readonly double[] errors = data.Error!;

    public override FitStatistic Statistic => FitStatistic.Chi2;

    public override bool IsPoisson => false;

    public override string? Warning =>
        LikelihoodChoice.ErrorsRestateCounts(Data)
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

    public override double[] Variance(double[] model) => Array.ConvertAll(errors, error => error * error);

    public override CountData Draw(RandomStream random, double[] model, bool keepTotals) =>
        new([.. model.Select((mean, i) => mean + (errors[i] * random.NextNormal()))]) { Error = errors };
}
