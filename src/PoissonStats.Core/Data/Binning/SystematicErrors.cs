namespace PoissonStats.Data.Binning;

/// <summary>A systematic error is common to the channels of a bin, so it does not shrink as they are summed.</summary>
internal static class SystematicErrors
{
    /// <summary>
    /// Shares each bin's systematic variance (Σαᵢsᵢ)² among its channels, and adds it to their own. The errors that
    /// result can be summed in quadrature.
    /// </summary>
    public static double[]? Include(double[]? error, double[]? systematic, int[] starts, double[]? scale = null)
    {
        if (error is null || systematic is null)
        {
            return error;
        }

        double[] total = new double[error.Length];
        for (int bin = 0; bin < starts.Length - 1; bin++)
        {
            double sum = 0;
            double squares = 0;
            for (int i = starts[bin]; i < starts[bin + 1]; i++)
            {
                double scaled = systematic[i] * (scale?[i] ?? 1);
                sum += scaled;
                squares += scaled * scaled;
            }

            double factor = squares > 0 ? sum / Math.Sqrt(squares) : 0;
            for (int i = starts[bin]; i < starts[bin + 1]; i++)
            {
                total[i] = double.Hypot(error[i], factor * systematic[i]);
            }
        }

        return total;
    }
}
