using PoissonStats.Numerics;

namespace PoissonStats.Likelihoods;

/// <summary>A likelihood of raw counts, which a test can also take a bin at a time.</summary>
internal abstract class CountLikelihood(CountData data) : Likelihood(data)
{
    /// <summary>The data taken as counts: C, or W where there is a background.</summary>
    public static CountLikelihood Of(CountData data) =>
        data.BackgroundCounts is null ? new CashLikelihood(data) : new WLikelihood(data);

    /// <summary>Whether the background was measured in counts of its own.</summary>
    public abstract bool HasBackground { get; }

    /// <summary>Returns the dataset's own model, once the counts are whole and it could have produced them.</summary>
    public abstract double[] RequireModel();

    public abstract BinTerms InBin(int bin, double mean);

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
