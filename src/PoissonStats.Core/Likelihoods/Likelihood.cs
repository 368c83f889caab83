using System.Runtime.CompilerServices;
using PoissonStats.Data;
using PoissonStats.Data.Snapshots;
using PoissonStats.Numerics;

namespace PoissonStats.Likelihoods;

/// <summary>
/// A bin's term of a statistic, half the term's slope in the model μ, and the variance of its net counts.
/// </summary>
internal readonly record struct BinTerms(double Statistic, double Slope, double Variance);

/// <summary>
/// A fit statistic on one dataset: how well a model explains it, and what other data that model could have given.
/// Every model μ here is the source's counts alone, without background.
/// </summary>
internal abstract class Likelihood(CountData data)
{
    public CountData Data => data;

    public abstract FitStatistic Statistic { get; }

    /// <summary>Whether the data are counts, whose model may not be negative.</summary>
    public virtual bool IsPoisson => true;

    /// <summary>What the source alone gave, in all bins.</summary>
    public virtual double NetTotal => data.TotalCounts;

    /// <summary>What a user should know of a fit by this statistic to these data.</summary>
    public virtual string? Warning => null;

    /// <summary>The statistic on data that already suit it: see <see cref="LikelihoodChoice"/>.</summary>
    public static Likelihood Of(FitStatistic statistic, CountData data) =>
        statistic switch
        {
            FitStatistic.CStat => new CashLikelihood(data),
            FitStatistic.WStat => new WLikelihood(data),
            FitStatistic.Chi2 => (Likelihood?)CountChi2Likelihood.OfFit(data) ?? new Chi2Likelihood(data),
            FitStatistic.PGStat => new PgLikelihood(data),
            FitStatistic.ShiftedPoisson => new ShiftedPoissonLikelihood(data),
            _ => throw new ArgumentOutOfRangeException(nameof(statistic)),
        };

    /// <summary>The statistic by which a dataset entered a fit.</summary>
    public static Likelihood Of(FittedInput input) =>
        input is { Statistic: FitStatistic.Chi2, Variance: { } guess }
            ? new CountChi2Likelihood(input.Data, guess)
            : Of(input.Statistic, input.Data);

    /// <summary>The statistic; +∞ where the model cannot have given the data.</summary>
    public virtual double Value(double[] model) => Evaluate(model, new double[model.Length], new double[model.Length]);

    /// <summary>
    /// Returns the statistic, and writes half its slope and half its curvature in each bin's μ: the expected curvature,
    /// or else the true one.
    /// </summary>
    public abstract double Evaluate(double[] model, double[] slopes, double[] curvatures, bool expected = true);

    /// <summary>
    /// Returns the statistic, and writes −½ its slope and ½ its expected curvature in each bin's ln μ.
    /// </summary>
    public virtual double EvaluateInLog(double[] model, double[] scores, double[] curvatures)
    {
        double statistic = Evaluate(model, scores, curvatures);
        for (int i = 0; i < model.Length; i++)
        {
            scores[i] *= -model[i];
            curvatures[i] *= model[i] * model[i];
        }

        return statistic;
    }

    /// <summary>The mean of the observed value in each bin, with a smooth background where there is one.</summary>
    public virtual double[] TotalMean(double[] model) => model;

    /// <summary>The variance of each bin's value less its background.</summary>
    public abstract double[] Variance(double[] model);

    /// <summary>Draws measurements, with the observed totals if asked. They are all that the result holds.</summary>
    public abstract CountData Draw(RandomStream random, double[] model, bool keepTotals);

    /// <summary>The statistic whose fit gives a truth to draw from, where this one's is biased.</summary>
    public virtual Likelihood ForTruth() => this;

    /// <summary>This statistic on several datasets end to end, each of which has it too.</summary>
    public virtual Likelihood Join(Likelihood[] parts) =>
        Of(Statistic, Array.ConvertAll(parts, part => part.Data).Joined());

    /// <summary>1/V, or 0 where a bin's variance is too small to carry any information.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static double Weight(double variance) => variance > 1e-300 ? 1 / variance : 0;

    /// <summary>y/μ², from y/μ.</summary>
    protected static double TrueCurvature(double ratio, double mean) => ratio == 0 ? 0 : ratio / mean;
}
