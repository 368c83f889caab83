using PoissonStats.Data;
using PoissonStats.Numerics;

namespace PoissonStats.Likelihoods;

/// <summary>
/// PGStat = C(y, T) + (T − μ − b)²/e², for Poisson counts on a background b ± e that is not raw counts, such as a
/// modelled one. Both are scaled to the source region, and each bin's true total T is profiled out.
/// </summary>
internal sealed class PgLikelihood(CountData data) : CountLikelihood(data)
{
    private readonly double[] counts = data.Counts;
    private readonly double[] background = Columnwise.Product(data.BackgroundCounts!, data.BackgroundScale!);
    private readonly double[] variance = Columnwise.Square(
        Columnwise.Product(data.BackgroundError!, data.BackgroundScale!)
    );

    public override FitStatistic Statistic => FitStatistic.PGStat;

    public override bool HasBackground => true;

    public override double NetTotal => Data.TotalCounts - Spans.Sum(background);

    public override double[] RequireModel() => DataChecks.RequirePoissonWithBackground(Data);

    public override double Evaluate(double[] model, double[] slopes, double[] curvatures, bool expected = true)
    {
        double sum = 0;
        for (int i = 0; i < model.Length; i++)
        {
            BinTerms bin = InBin(i, model[i]);
            if (!(model[i] >= 0) || !double.IsFinite(bin.Statistic))
            {
                return double.PositiveInfinity;
            }

            sum += bin.Statistic;
            slopes[i] = bin.Slope;
            curvatures[i] = expected ? Weight(bin.Variance) : Softened(i, TotalAt(i, model[i]));
        }

        return sum;
    }

    public override BinTerms InBin(int bin, double mean)
    {
        double y = counts[bin];
        var (total, moved) = Profile(bin, mean);
        double pull = variance[bin] > 0 ? -moved / variance[bin] : 0;
        double slope = total > 0 ? 1 - (y / total) : pull;
        return new(Deviance.Term(y, total) - (moved * pull), slope, total + variance[bin]);
    }

    public override double Net(int bin) => counts[bin] - background[bin];

    /// <summary>e², the variance of a bin's scaled background.</summary>
    public double BackgroundVariance(int bin) => variance[bin];

    /// <summary>The profiled total T of a bin, and its distance T − μ − b from the model and the background.</summary>
    public (double Total, double Moved) Profile(int bin, double mean)
    {
        double total = TotalAt(bin, mean);
        return (total, total - mean - background[bin]);
    }

    public override double[] TotalMean(double[] model) =>
        [.. model.Select((mean, i) => Math.Max(0, mean + background[i]))];

    public override double[] Variance(double[] model) => Columnwise.Sum(TotalMean(model), variance);

    public override NetNoise NoiseAbout(double[] model)
    {
        // The estimate b + e²(y − b − μ)/V is uncorrelated with the net counts, whose variance it is to give.
        double[] total = TotalMean(model);
        for (int i = 0; i < total.Length; i++)
        {
            double moved = variance[i] * Weight(total[i] + variance[i]) * (Net(i) - model[i]);
            total[i] = Math.Max(model[i], total[i] + moved);
        }

        double[] none = new double[total.Length];
        double[] net = [.. counts.Select((_, i) => Net(i))];
        return new(net, Columnwise.Sum(counts, variance), total, none, none, variance);
    }

    public override MeasurementLikelihood OfSums(Func<double[], double[]> sum)
    {
        double[] sums = sum(counts);
        return new PgLikelihood(
            new(sums)
            {
                BackgroundCounts = sum(background),
                BackgroundError = Array.ConvertAll(sum(variance), Math.Sqrt),
                BackgroundScale = Array.ConvertAll(sums, _ => 1.0),
            }
        );
    }

    // An estimate may lie below 0, but the true background that both measurements are drawn about cannot.
    public override CountData Draw(RandomStream random, double[] model, bool keepTotals)
    {
        double[] totals = [.. model.Select((mean, i) => mean + Math.Max(0, background[i]))];
        double Estimate(double b, double error) => Math.Max(0, b) + (error * random.NextNormal());

        return new(DrawCounts(random, totals, keepTotals ? Data.TotalCounts : null))
        {
            BackgroundCounts = [.. Data.BackgroundCounts!.Zip(Data.BackgroundError!, Estimate)],
            BackgroundError = Data.BackgroundError,
            BackgroundScale = Data.BackgroundScale,
        };
    }

    // T = (x + √(x² + 4ye²))/2 with x = μ + b − e², and the same without cancellation where x < 0.
    private double TotalAt(int bin, double mean)
    {
        double x = mean + background[bin] - variance[bin];
        double product = counts[bin] * variance[bin];
        double root = Math.Sqrt((x * x) + (4 * product));
        return x >= 0 ? (x + root) / 2 : 2 * product / (root - x);
    }

    // The true curvature is that of C, softened by the background's following μ.
    private double Softened(int bin, double total)
    {
        if (total == 0)
        {
            return Weight(variance[bin]);
        }

        double curvature = counts[bin] / (total * total);
        return curvature / (1 + (curvature * variance[bin]));
    }
}
