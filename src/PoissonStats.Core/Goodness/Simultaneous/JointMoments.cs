using PoissonStats.Data;
using PoissonStats.Goodness.Cash;
using PoissonStats.Likelihoods;
using PoissonStats.Numerics;

namespace PoissonStats.Goodness.Simultaneous;

/// <summary>
/// The moments of C given all parameters of a joint fit. At low counts a global one removes far more variance than a
/// χ²(1) has.
/// </summary>
internal static class JointMoments
{
    private const double MaxElements = 2e7;
    private const double MaxProducts = 4e9;

    /// <summary>Null unless the parts make up one whole C fit whose joint gradient is of a size to hold.</summary>
    public static StatisticMoments? Of(CountData[] parts, double systematicFraction)
    {
        if (!AreOfOneJointFit(parts) || IsTooLarge(parts))
        {
            return null;
        }

        double[] Joined(Func<CountData, double[]> column) => [.. parts.SelectMany(column)];
        double[] GlobalColumn(int k) => Joined(part => part.Fit!.GlobalLogGradient[k]);

        double[] counts = Joined(part => part.Counts);
        double[] model = Joined(part => part.Model!);
        double[][] globalColumns =
        [
            .. Enumerable.Range(0, parts[0].Fit!.GlobalLogGradient.Length).Select(GlobalColumn),
        ];

        // The score is not 0 if groups were left out, or if the fit minimised another statistic.
        if (globalColumns.Any(column => HasScore(counts, model, column)))
        {
            return null;
        }

        BlockMatrix x = BlockMatrix.Of([.. globalColumns, .. OwnColumns(parts, counts.Length)]);
        CashMoments moments = CashKernel.Measure(counts, model, x, threads: 0).WithScatter(systematicFraction);
        return new StatisticMoments(moments.CStat, moments.Expected, moments.Variance, moments.Third);
    }

    private static bool AreOfOneJointFit(CountData[] parts) =>
        parts[0].Fit is { Joint: { } joint, GlobalLogGradient.Length: > 0 }
        && parts.All(part => part.Fit?.Joint == joint && IsJudgedAsFitted(part));

    private static bool IsJudgedAsFitted(CountData part) =>
        !CountLikelihood.Of(part).HasBackground && DataChecks.HasWholeCounts(part) && !Ungrouping.IsNeeded(part);

    private static bool IsTooLarge(CountData[] parts)
    {
        double bins = parts.Sum(part => (double)part.Bins);
        double columns = parts[0].Fit!.GlobalLogGradient.Length + parts.Sum(part => part.Fit!.LogGradient.Length);
        return bins * columns > MaxElements || bins * columns * columns > MaxProducts;
    }

    private static bool HasScore(double[] counts, double[] model, double[] column)
    {
        double score = Spans.Dot(counts, column) - Spans.Dot(model, column);
        double information = Spans.Dot(model, column, column);
        return Math.Abs(score) > 0.01 * Math.Sqrt(information);
    }

    // The gradient of each part's own parameters, which is 0 in the bins of the others.
    private static IEnumerable<double[]> OwnColumns(CountData[] parts, int bins)
    {
        int start = 0;
        foreach (CountData part in parts)
        {
            foreach (double[] own in part.Fit!.LogGradient)
            {
                double[] column = new double[bins];
                own.CopyTo(column, start);
                yield return column;
            }

            start += part.Bins;
        }
    }
}
