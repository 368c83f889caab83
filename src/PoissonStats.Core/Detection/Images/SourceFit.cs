using MathNet.Numerics;

namespace PoissonStats.Detection.Images;

/// <summary>The likelihood of μ = b + s × PSF at one position, with b fitted unless it is known.</summary>
internal sealed class SourceFit
{
    /// <summary>Positions that put less of the PSF on live pixels are not searched.</summary>
    public const double MinCoverage = 0.1;

    private readonly CountImage image;
    private readonly double? known;

    // Only pixels with counts enter the logarithms. Those beyond the PSF form one entry with no share.
    private readonly List<(double Counts, double Share)> lit = [];

    public SourceFit(CountImage image, PointSpread.Tap[] taps, int pixel, double? knownBackground)
    {
        this.image = image;
        known = knownBackground;
        (int y, int x) = Math.DivRem(pixel, image.Width);
        double outside = image.Total;
        double coverage = 0;
        foreach (PointSpread.Tap tap in taps)
        {
            int i = image.IndexOf(x + tap.X, y + tap.Y);
            if (i >= 0 && image.Live[i])
            {
                coverage += tap.Share;
                if (image.Counts[i] > 0)
                {
                    lit.Add((image.Counts[i], tap.Share));
                    outside -= image.Counts[i];
                }
            }
        }

        if (outside > 0)
        {
            lit.Add((outside, 0));
        }

        Coverage = coverage;
        Background = Flat;
        if (coverage < MinCoverage)
        {
            DeltaC = double.NegativeInfinity;
            return;
        }

        // A fitted background keeps the total: each count given to the source is taken from it.
        double trade = known is null ? coverage / image.LivePixels : 0;
        double cost = known is null ? 0 : coverage;
        Intensity = Maximise(image.Total / coverage, share => (Flat, share - trade), cost);
        Background = Math.Max(0, Flat - (trade * Intensity));
        DeltaC = Intensity > 0 ? Math.Max(0, Gain(Intensity, Background)) : 0;
    }

    /// <summary>The share of the PSF on live pixels.</summary>
    public double Coverage { get; }

    public double Intensity { get; }

    public double Background { get; }

    /// <summary>How far C falls below that of a flat image; −∞ where the position is not searched.</summary>
    public double DeltaC { get; }

    private double Flat => known ?? (image.Total / image.LivePixels);

    /// <summary>The standard error of the fitted background, from the curvature with the intensity free.</summary>
    public double BackgroundError()
    {
        double Curvature(int power) =>
            lit.Sum(entry =>
                entry.Counts * Math.Pow(entry.Share, power) / Math.Pow(Background + (Intensity * entry.Share), 2)
            );
        double lostToIntensity = Curvature(2) > 0 ? Curvature(1) * Curvature(1) / Curvature(2) : 0;
        double information = Curvature(0) - lostToIntensity;

        // At b = 0 the curvature says nothing; one count sets the scale.
        bool isCurved = Background * image.LivePixels > 1e-3 && information > 0;
        return isCurved ? 1 / Math.Sqrt(information) : 1.0 / image.LivePixels;
    }

    /// <summary>DeltaC with the intensity held and the background refitted.</summary>
    public double Profile(double intensity)
    {
        double background = known ?? Maximise(Flat, share => (intensity * share, 1), image.LivePixels);
        return Gain(intensity, background);
    }

    private double Gain(double intensity, double background)
    {
        double sum = (-intensity * Coverage) - ((background - Flat) * image.LivePixels);
        foreach ((double counts, double share) in lit)
        {
            double excess = (background - Flat + (intensity * share)) / Flat;
            sum += counts * SpecialFunctions.Log1p(Math.Max(-1, excess));
        }

        return 2 * sum;
    }

    // Maximises the concave Σ y ln(offset + slope × t) − cost × t from 0 to high: Newton's steps inside a bracket.
    private double Maximise(double high, Func<double, (double Offset, double Slope)> line, double cost)
    {
        double low = 0;
        double t = 0;
        for (int step = 0; step < 200; step++)
        {
            double first = -cost;
            double second = 0;
            foreach ((double counts, double share) in lit)
            {
                (double offset, double slope) = line(share);
                double ratio = slope / (offset + (slope * t));
                first += counts * ratio;
                second += counts * ratio * ratio;
            }

            if (first > 0)
            {
                low = t;
            }
            else
            {
                high = t;
            }

            bool isLevel = first * first / second < 1e-12 && t > 0;
            if (isLevel || high - low <= 1e-12 * high)
            {
                break;
            }

            // Near a pole Newton's steps only double, so every fourth step halves the bracket.
            double next = t + (first / second);
            bool mustHalve = step >= 8 && step % 4 == 0;
            t = next > low && next < high && !mustHalve ? next : (low + high) / 2;
        }

        return t;
    }
}
