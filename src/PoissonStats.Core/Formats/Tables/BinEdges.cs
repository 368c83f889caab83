namespace PoissonStats.Formats.Tables;

/// <summary>Bin edges for data that give only centres.</summary>
internal static class BinEdges
{
    /// <summary>A step this many times its neighbours is a gap where bins were left out, not a wide bin.</summary>
    private const double Gap = 1.5;

    /// <summary>
    /// Puts edges halfway between centres. A bin at an end or beside a gap is as wide as its other step.
    /// </summary>
    public static CountData FromCentres(CountData data, double[] centres)
    {
        int n = centres.Length;
        if (n < 2)
        {
            return data;
        }

        double direction = centres[1] < centres[0] ? -1 : 1;
        double Step(int i) => direction * (centres[i + 1] - centres[i]);
        if (!Enumerable.Range(0, n - 1).All(i => Step(i) > 0))
        {
            return data.WithWarning(
                "The bin centres neither rise nor fall throughout, so the bins have no edges. "
                    + "Give Low and High columns, or a Group column."
            );
        }

        double[] first = new double[n];
        double[] last = new double[n];
        for (int i = 0; i < n - 1; i++)
        {
            bool gap = i > 0 && i < n - 2 && Step(i) > Gap * Math.Max(Step(i - 1), Step(i + 1));
            if (gap)
            {
                last[i] = centres[i] + (direction * Step(i - 1) / 2);
                first[i + 1] = centres[i + 1] - (direction * Step(i + 1) / 2);
            }
            else
            {
                last[i] = (centres[i] + centres[i + 1]) / 2;
                first[i + 1] = last[i];
            }
        }

        first[0] = (2 * centres[0]) - last[0];
        last[^1] = (2 * centres[^1]) - first[^1];
        return direction > 0 ? data with { Low = first, High = last } : data with { Low = last, High = first };
    }
}
