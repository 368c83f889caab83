using PoissonStats.Numerics;

namespace PoissonStats.Likelihoods;

/// <summary>A likelihood of raw counts.</summary>
internal abstract class CountLikelihood(CountData data) : MeasurementLikelihood(data)
{
    /// <summary>The data taken as counts: C, or with a background W or PGStat.</summary>
    public static CountLikelihood Of(CountData data) =>
        data switch
        {
            { BackgroundCounts: null } => new CashLikelihood(data),
            { BackgroundError: null } => new WLikelihood(data),
            _ => new PgLikelihood(data),
        };

    public abstract bool HasBackground { get; }

    /// <summary>Returns the dataset's own model, once the counts are whole and it could have produced them.</summary>
    public abstract double[] RequireModel();

    /// <summary>What the background adds to the variance of each bin's net counts, for use as a weight.</summary>
    public virtual double[] BackgroundNoise() => Variance(new double[Data.Bins]);

    /// <summary>A bin's counts less its scaled background.</summary>
    public abstract double Net(int bin);

    protected static double[] DrawCounts(RandomStream random, double[] means, double? total)
    {
        double[] counts = new double[means.Length];
        if (total is null)
        {
            Sampling.Poisson(random, means, counts);
        }
        else
        {
            Sampling.Multinomial(random, total.Value, means, counts);
        }

        return counts;
    }
}
