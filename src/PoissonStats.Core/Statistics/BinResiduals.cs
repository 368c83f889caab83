namespace PoissonStats;

/// <summary>A dataset's residuals and their variances, over the bins that hold information.</summary>
internal sealed class BinResiduals
{
    public BinResiduals(CountData data, List<string> caveats)
    {
        Data = data;
        bool whole = DataChecks.HasWholeCounts(data);
        double[] mean = BackgroundPool.TotalMean(data);
        bool replaced = false;
        for (int i = 0; i < data.Bins; i++)
        {
            // An error column of √counts is 0 in empty bins.
            bool hasError = data.Error is not null && (data.Error[i] > 0 || !whole);
            double variance = hasError ? data.Error![i] * data.Error[i] : mean[i], residual = data.Counts[i] - mean[i];
            if (variance == 0 && data.Counts[i] == 0 && mean[i] == 0)
            {
                continue;
            }

            if (!(variance > 0) || !double.IsFinite(residual * residual / variance))
            {
                throw hasError
                    ? new CountDataException("ZeroError", $"{data.Place(i)}: the error is {data.Error![i]}, so χ² is infinite. Give the bin an error, or leave it out.")
                    : new CountDataException(mean[i] < 0 ? "NegativeModel" : "ZeroModel", $"{data.Place(i)}: the model is {mean[i]} under {data.Counts[i]} counts, which it cannot have produced. Correct the model, or leave the bin out.");
            }

            replaced |= data.Error is not null && !hasError;
            Bins.Add(new Bin(data.Low?[i] ?? i, data.High?[i] ?? i + 1, residual, variance, residual * residual / variance));
        }

        if (replaced)
        {
            caveats.Add("Where the error column is 0, χ² takes the square root of the model.");
        }
        else if (!whole && data.Error is null)
        {
            caveats.Add("The data are not whole counts and have no error column, so χ² takes the square root of the model; for rates that is wrong.");
        }
    }

    public CountData Data { get; }

    public List<Bin> Bins { get; } = [];

    public readonly record struct Bin(double Low, double High, double Residual, double Variance, double Chi2)
    {
        public double Center => (Low + High) / 2;
    }
}
