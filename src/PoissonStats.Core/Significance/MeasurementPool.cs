namespace PoissonStats.Significance;

/// <summary>Gathers measurements that arrive a few at a time, and notices those that are not independent.</summary>
internal sealed class MeasurementPool
{
    private readonly List<double> values = [];
    private readonly List<double> uncertainties = [];
    private readonly HashSet<string> fits = [];
    private string? repeatedFit;

    /// <summary>Adds values, with the name of the fit that they come from, if any.</summary>
    public void Add(double[] newValues, double[]? newUncertainties, string? fitName = null)
    {
        if (newUncertainties is not null)
        {
            Measurements.RequireEqualLengths(newValues, newUncertainties);
            uncertainties.AddRange(newUncertainties);
        }

        values.AddRange(newValues);
        if (fitName is not null && !fits.Add(fitName))
        {
            repeatedFit = fitName;
        }
    }

    public MergedMeasurement Merge(MergeMethod method, bool withUncertainties)
    {
        MergedMeasurement merged = Measurements.Merge(
            [.. values],
            withUncertainties ? [.. uncertainties] : null,
            method
        );
        if (repeatedFit is null)
        {
            return merged;
        }

        string correlation =
            $"Several values come from the fit {repeatedFit}. The errors of one fit are correlated, "
            + $"but are merged as independent.";
        return merged with { Warning = $"{correlation} {merged.Warning}".TrimEnd() };
    }
}
