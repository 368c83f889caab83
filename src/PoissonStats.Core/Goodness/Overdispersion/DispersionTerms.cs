namespace PoissonStats.Goodness.Overdispersion;

/// <summary>The sums of Bonamente's eq. 11, and their variances by the delta method: Σ(∂term/∂y)² μ.</summary>
internal sealed record DispersionTerms(double Phi, double PhiVariance, double Alpha, double AlphaVariance)
{
    public static DispersionTerms Of(CountData data)
    {
        double phi = 0;
        double alpha = 0;
        double alphaVariance = 0;
        for (int i = 0; i < data.Bins; i++)
        {
            double mean = data.Model![i];
            if (mean > 0)
            {
                double residual = data.Counts[i] - mean;
                double pearson = residual / mean * residual;
                phi += pearson;
                alpha += (pearson - 1) / mean;
                alphaVariance += 4 * pearson / mean / mean;
            }
        }

        if (double.IsNaN(alpha))
        {
            throw new CountDataException(
                "TinyModel",
                $"{data.Place()}: some model values are too near 0 to divide by. Leave those bins out."
            );
        }

        return new(phi, 4 * phi, alpha, alphaVariance);
    }
}
