using System.Runtime.CompilerServices;
using PoissonStats.Data;
using PoissonStats.Numerics;

namespace PoissonStats.Likelihoods;

/// <summary>C = 2Σ(μ − y + y ln(y/μ)), for Poisson counts (Cash 1979).</summary>
internal sealed class CashLikelihood(CountData data) : CountLikelihood(data)
{
    public override FitStatistic Statistic => FitStatistic.CStat;

    public override bool HasBackground => false;

    public override double[] RequireModel() => DataChecks.RequirePoisson(Data);

    [MethodImpl(Jit.Kernel)]
    public override double Evaluate(double[] model, double[] slopes, double[] curvatures, bool expected = true)
    {
        double[] counts = Data.Counts;
        for (int i = 0; i < model.Length; i++)
        {
            double y = counts[i];
            double mean = model[i];
            if (!(mean >= 0) || (mean == 0 && y > 0))
            {
                return double.PositiveInfinity;
            }

            double ratio = y > 0 ? y / mean : 0;
            slopes[i] = 1 - ratio;
            curvatures[i] = expected ? Weight(mean) : TrueCurvature(ratio, mean);
        }

        return Deviance.Sum(counts, model);
    }

    public override double EvaluateInLog(double[] model, double[] scores, double[] curvatures)
    {
        Data.Counts.CopyTo(scores, 0);
        Spans.AddScaled(scores, -1, model);
        model.CopyTo(curvatures, 0);
        return Deviance.Sum(Data.Counts, model);
    }

    public override BinTerms InBin(int bin, double mean)
    {
        double y = Data.Counts[bin];
        return new(Deviance.Term(y, mean), 1 - (y > 0 ? y / mean : 0), mean);
    }

    public override double Net(int bin) => Data.Counts[bin];

    public override double[] Variance(double[] model) => model;

    public override NetNoise NoiseAbout(double[] model)
    {
        double[] none = new double[model.Length];
        return new(Data.Counts, Data.Counts, model, none, none, none);
    }

    public override MeasurementLikelihood OfSums(Func<double[], double[]> sum) =>
        new CashLikelihood(new(sum(Data.Counts)));

    public override CountData Draw(RandomStream random, double[] model, bool keepTotals) =>
        new(DrawCounts(random, model, keepTotals ? Data.TotalCounts : null));
}
