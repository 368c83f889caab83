namespace PoissonStats.Likelihoods;

/// <summary>The likelihood that follows from the way the data were measured, whatever they were fitted by.</summary>
internal abstract class MeasurementLikelihood(CountData data) : Likelihood(data)
{
    /// <summary>The same kind of likelihood on other measurements.</summary>
    public MeasurementLikelihood On(CountData other) => (MeasurementLikelihood)Of(Statistic, other);

    public abstract BinTerms InBin(int bin, double mean);

    /// <summary>How each bin's net value scatters if the model is right.</summary>
    public abstract NetNoise NoiseAbout(double[] model);

    /// <summary>The same likelihood of sums of bins. The function turns a column into those sums.</summary>
    public abstract MeasurementLikelihood OfSums(Func<double[], double[]> sum);
}
