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
        if (
            parts[0].Fit is not { Joint: { } joint, GlobalLogGradient.Length: > 0 }
            || !parts.All(part => part.Fit?.Joint == joint && IsJudgedAsFitted(part))
        )
        {
            return null;
        }

        int globals = parts[0].Fit!.GlobalLogGradient.Length;
        double bins = parts.Sum(part => (double)part.Bins),
            columns = globals + parts.Sum(part => part.Fit!.LogGradient.Length);
        if (bins * columns > MaxElements || bins * columns * columns > MaxProducts)
        {
            return null;
        }

        double[] Joined(Func<CountData, double[]> column) => [.. parts.SelectMany(column)];
        double[] counts = Joined(part => part.Counts),
            model = Joined(part => part.Model!);
        List<double[]> x =
        [
            .. Enumerable.Range(0, globals).Select(k => Joined(part => part.Fit!.GlobalLogGradient[k])),
        ];

        // The score is not 0 if groups were left out, or if the fit minimised another statistic.
        if (
            x.Exists(column =>
                Math.Abs(Spans.Dot(counts, column) - Spans.Dot(model, column))
                > 0.01 * Math.Sqrt(Spans.Dot(model, column, column))
            )
        )
        {
            return null;
        }

        int start = 0;
        foreach (CountData part in parts)
        {
            foreach (double[] own in part.Fit!.LogGradient)
            {
                x.Add(new double[counts.Length]);
                own.CopyTo(x[^1], start);
            }

            start += part.Bins;
        }

        CashMoments moments = CashKernel
            .Measure(counts, model, BlockMatrix.Of([.. x]), threads: 0)
            .WithScatter(systematicFraction);
        return new StatisticMoments(moments.CStat, moments.Expected, moments.Variance, moments.Third);
    }

    private static bool IsJudgedAsFitted(CountData part) =>
        !CountLikelihood.Of(part).HasBackground && DataChecks.HasWholeCounts(part) && !Ungrouping.IsNeeded(part);
}
