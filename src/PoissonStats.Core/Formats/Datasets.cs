namespace PoissonStats.Formats;

/// <summary>Keeps one bad dataset of a file from costing the others.</summary>
internal static class Datasets
{
    /// <summary>
    /// Reads each part. Faults go to <see cref="ImportOptions.OnFault"/>, unless every part has one: then the cause is
    /// most likely the same, and the first is thrown.
    /// </summary>
    public static List<CountData> ReadEach<T>(
        this ImportOptions options,
        IEnumerable<T> parts,
        Func<T, CountData?> read
    )
    {
        List<CountData> datasets = [];
        List<CountDataException> faults = [];
        foreach (T part in parts)
        {
            try
            {
                if (read(part) is { } data)
                {
                    datasets.Add(data);
                }
            }
            catch (CountDataException fault) when (options.OnFault is not null)
            {
                faults.Add(fault);
            }
        }

        if (datasets.Count == 0 && faults.Count > 0)
        {
            throw faults[0];
        }

        foreach (CountDataException fault in faults.DistinctBy(fault => fault.Message))
        {
            options.OnFault!(fault);
        }

        return datasets;
    }
}
