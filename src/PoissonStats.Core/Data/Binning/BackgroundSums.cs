namespace PoissonStats.Data.Binning;

/// <summary>A background in bins, such that each bin's scaled background is the sum of its scaled channels.</summary>
internal sealed record BackgroundSums(double[] Counts, double[]? Error, double[] Scale)
{
    /// <summary>Raw counts stay whole, and weight the scale: α = ΣαᵢBᵢ / ΣBᵢ.</summary>
    /// <param name="counts">The counts of each channel.</param>
    /// <param name="scale">The scale of each channel.</param>
    /// <param name="starts">Where each bin starts.</param>
    /// <param name="sizes">How much background each channel could see: the weights in a bin without counts.</param>
    public static BackgroundSums OfCounts(double[] counts, double[] scale, int[] starts, double[]? sizes = null)
    {
        double[] sums = Grouping.Sum(counts, starts);
        double[] scales = new double[sums.Length];
        for (int bin = 0; bin < sums.Length; bin++)
        {
            scales[bin] = Mean(scale, sums[bin] > 0 ? counts : sizes, starts[bin], starts[bin + 1]);
        }

        return new(sums, null, scales);
    }

    /// <summary>Values may add up to 0 or less, so they are brought to the bin's mean scale instead.</summary>
    public static BackgroundSums OfValues(double[] values, double[] error, double[] scale, int[] starts)
    {
        int bins = starts.Length - 1;
        double[] sums = new double[bins];
        double[] errors = new double[bins];
        double[] scales = new double[bins];
        for (int bin = 0; bin < bins; bin++)
        {
            scales[bin] = Mean(scale, null, starts[bin], starts[bin + 1]);
            double variance = 0;
            for (int i = starts[bin]; i < starts[bin + 1]; i++)
            {
                double ratio = scales[bin] > 0 ? scale[i] / scales[bin] : 1;
                sums[bin] += ratio * values[i];
                variance += ratio * ratio * error[i] * error[i];
            }

            errors[bin] = Math.Sqrt(variance);
        }

        return new(sums, errors, scales);
    }

    /// <summary>Null where there is no background.</summary>
    public static BackgroundSums? Of(
        double[]? counts,
        double[]? error,
        double[]? scale,
        int[] starts,
        double[]? sizes = null
    )
    {
        if (counts is null || scale is null)
        {
            return null;
        }

        return error is null ? OfCounts(counts, scale, starts, sizes) : OfValues(counts, error, scale, starts);
    }

    // Taken about the first value, so that a constant comes back to the last bit.
    private static double Mean(double[] values, double[]? weights, int from, int to)
    {
        double shift = 0;
        double total = 0;
        for (int i = from; i < to; i++)
        {
            double weight = weights?[i] ?? 1;
            shift += weight * (values[i] - values[from]);
            total += weight;
        }

        return values[from] + (shift / total);
    }
}
