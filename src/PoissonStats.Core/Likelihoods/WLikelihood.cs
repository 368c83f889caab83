using System.Numerics;
using System.Runtime.CompilerServices;
using PoissonStats.Common;
using PoissonStats.Data;
using PoissonStats.Numerics;

namespace PoissonStats.Likelihoods;

/// <summary>W = C(y, μ + αB) + C(b, B), with each bin's background mean B profiled out (Wachter et al. 1979).</summary>
internal sealed class WLikelihood(CountData data) : CountLikelihood(data)
{
    private readonly double[] counts = data.Counts;
    private readonly double[] measured = data.BackgroundCounts!;
    private readonly double[] scale = data.BackgroundScale!;
    private double[]? pooled;

    public override FitStatistic Statistic => FitStatistic.WStat;

    public override bool HasBackground => true;

    public override double NetTotal => Data.TotalCounts - Spans.Dot(measured, scale);

    public override string? Warning =>
        measured.Count(b => b == 0) > 0.2 * Data.Bins && NetTotal < 0.95 * Data.TotalCounts
            ? Advice.After("Over a fifth of the background bins are empty, which biases a W fit.", Remedy.AvoidWBias)
            : null;

    private double[] Pooled => pooled ??= BackgroundPool.Pooled(Data);

    /// <summary>B = (h + √(h² + 4α(1+α)bμ)) / (2α(1+α)) with h = α(y + b) − (1 + α)μ.</summary>
    public static double BackgroundMean(double y, double b, double scale, double mean)
    {
        double h = (scale * (y + b)) - ((1 + scale) * mean);
        double root = Math.Sqrt((h * h) + (4 * scale * (1 + scale) * b * mean));
        if (h > 0)
        {
            return (h + root) / (2 * scale * (1 + scale));
        }

        // The same root, without the cancellation at h < 0.
        return root - h > 0 ? 2 * b * mean / (root - h) : b;
    }

    public override double[] RequireModel() => DataChecks.RequirePoissonWithBackground(Data);

    [MethodImpl(Jit.Kernel)]
    public override double Evaluate(double[] model, double[] slopes, double[] curvatures, bool expected = true)
    {
        double[] totals = new double[model.Length];
        double[] backgrounds = new double[model.Length];
        int done = expected ? EvaluateVectors(model, totals, backgrounds, slopes, curvatures) : 0;
        for (int i = done; i < model.Length; i++)
        {
            Profile bin = At(i, model[i]);
            if (!(model[i] >= 0) || (bin.Total == 0 && counts[i] > 0))
            {
                return double.PositiveInfinity;
            }

            totals[i] = bin.Total;
            backgrounds[i] = bin.Background;
            slopes[i] = 1 - bin.Ratio;
            curvatures[i] = expected ? Weight(bin.Variance) : Softened(i, bin);
        }

        return Deviance.Sum(counts, totals) + Deviance.Sum(measured, backgrounds);
    }

    public override BinTerms InBin(int bin, double mean)
    {
        Profile profile = At(bin, mean);
        double term = Deviance.Term(counts[bin], profile.Total) + Deviance.Term(measured[bin], profile.Background);
        return new(term, 1 - profile.Ratio, profile.Variance);
    }

    public override double Net(int bin) => counts[bin] - (scale[bin] * measured[bin]);

    public override double[] TotalMean(double[] model) => [.. model.Select((mean, i) => mean + (scale[i] * Pooled[i]))];

    /// <summary>μ + α(1 + α)B.</summary>
    public override double[] Variance(double[] model) =>
        [.. model.Select((mean, i) => mean + (scale[i] * (1 + scale[i]) * Pooled[i]))];

    public override double[] BackgroundNoise() =>
        [.. NeighbourBackground.Of(Data).Select((mean, i) => scale[i] * (1 + scale[i]) * mean)];

    public override NetNoise NoiseAbout(double[] model)
    {
        // The estimate b + (αB/V)(y − αb − μ) is uncorrelated with the net counts. A variance made from b alone is
        // low just where they are high, which gives too many false alarms far out in the tail.
        double[] first = Pooled;
        double[] net = new double[model.Length];
        double[] own = new double[model.Length];
        double[] estimates = new double[model.Length];
        for (int i = 0; i < model.Length; i++)
        {
            double alpha = scale[i];
            net[i] = Net(i);
            own[i] = counts[i] + (alpha * alpha * measured[i]);
            double share = alpha * first[i] * Weight(model[i] + (alpha * (1 + alpha) * first[i]));
            estimates[i] = measured[i] + (share * (net[i] - model[i]));
        }

        // Half a count in all keeps the variance above 0.
        double[] background = BackgroundPool.Pooled(estimates);
        double[] local = new double[model.Length];
        for (int i = 0; i < model.Length; i++)
        {
            background[i] = scale[i] * Math.Max(background[i], 0.5 / model.Length);
            local[i] = (1 + scale[i]) * ((scale[i] * estimates[i]) - background[i]);
        }

        double[] total = Columnwise.Sum(model, background);
        return new(net, own, total, background, Columnwise.Product(background, scale), new double[model.Length])
        {
            LocalExcess = local,
        };
    }

    // Where α varies, a sum takes the one that gives its scaled background the right mean and variance.
    public override MeasurementLikelihood OfSums(Func<double[], double[]> sum)
    {
        double[] scaled = Columnwise.Product(Array.ConvertAll(Pooled, mean => mean + 1e-9), scale);
        double[] alpha = Columnwise.Ratio(sum(Columnwise.Product(scaled, scale)), sum(scaled));
        double[] background = Columnwise.Ratio(sum(Columnwise.Product(measured, scale)), alpha);
        return new WLikelihood(new(sum(counts)) { BackgroundCounts = background, BackgroundScale = alpha });
    }

    public override CountData Draw(RandomStream random, double[] model, bool keepTotals) =>
        new(DrawCounts(random, TotalMean(model), keepTotals ? Data.TotalCounts : null))
        {
            BackgroundCounts = DrawCounts(random, Pooled, keepTotals ? measured.Sum() : null),
            BackgroundScale = scale,
        };

    public override Likelihood ForTruth() => new KnownBackgroundLikelihood(Data, TotalMean(new double[Data.Bins]));

    // Each dataset's background is pooled by itself.
    public override Likelihood Join(Likelihood[] parts) =>
        new WLikelihood(base.Join(parts).Data)
        {
            pooled = [.. parts.SelectMany(part => BackgroundPool.Pooled(part.Data))],
        };

    // The same steps as in At, several bins at a time. Returns how many it did: it stops before any special case.
    [MethodImpl(Jit.Kernel)]
    private int EvaluateVectors(
        double[] model,
        double[] totals,
        double[] backgrounds,
        double[] slopes,
        double[] weights
    )
    {
        Vector<double> one = Vector<double>.One;
        Vector<double> least = new(1e-100);
        int i = 0;
        for (; Vector.IsHardwareAccelerated && i + Vector<double>.Count <= model.Length; i += Vector<double>.Count)
        {
            Vector<double> mean = new(model, i);
            Vector<double> alpha = new(scale, i);
            if (!Vector.GreaterThanAll(mean, least) || !Vector.GreaterThanAll(alpha, least))
            {
                break;
            }

            Vector<double> y = new(counts, i);
            Vector<double> b = new(measured, i);
            Vector<double> h = (alpha * (y + b)) - ((one + alpha) * mean);
            Vector<double> root = Vector.SquareRoot((h * h) + (4 * alpha * (one + alpha) * b * mean));
            Vector<long> isPositive = Vector.GreaterThan(h, Vector<double>.Zero);
            Vector<double> above = Vector.ConditionalSelect(isPositive, h + root, 2 * b * mean);
            Vector<double> below = Vector.ConditionalSelect(isPositive, 2 * alpha * (one + alpha), root - h);
            if (!Vector.GreaterThanAll(below, Vector<double>.Zero))
            {
                break;
            }

            Vector<double> background = above / below;
            Vector<double> total = mean + (alpha * background);
            total.CopyTo(totals, i);
            background.CopyTo(backgrounds, i);
            (one - (y / total)).CopyTo(slopes, i);
            (one / (total + (alpha * alpha * background))).CopyTo(weights, i);
        }

        return i;
    }

    // The background is at its optimum, so its change with μ adds nothing to the slope, 1 − Ratio.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Profile At(int bin, double mean)
    {
        double y = counts[bin];
        double alpha = scale[bin];
        double background = alpha > 0 ? BackgroundMean(y, measured[bin], alpha, mean) : measured[bin];
        double total = mean + (alpha * background);
        return new(background, total, y > 0 ? y / total : 0, total + (alpha * alpha * background));
    }

    // The true curvature is that of C, softened by the background's following μ.
    private double Softened(int bin, Profile profile)
    {
        double curvature = TrueCurvature(profile.Ratio, profile.Total);
        double b = measured[bin];
        double scaled = scale[bin] * profile.Background;
        if (profile.Background <= 0)
        {
            return curvature;
        }

        return b == 0 ? 0 : curvature * b / (b + (scaled * scaled * curvature));
    }

    private readonly record struct Profile(double Background, double Total, double Ratio, double Variance);
}
