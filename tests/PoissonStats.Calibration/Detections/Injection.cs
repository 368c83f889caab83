namespace PoissonStats.Calibration;

/// <summary>Signals of a chosen significance.</summary>
internal static class Injection
{
    /// <summary>A line of height 1 on bins that are numbered from 1.</summary>
    public static double[] Gaussian(int bins, int center, double sigma) =>
        [.. Enumerable.Range(1, bins).Select(bin => Math.Exp(-0.5 * Math.Pow((bin - center) / sigma, 2)))];

    /// <summary>The means with so much of a profile added that their C against the old means is sigma².</summary>
    /// <param name="most">A height at which C is larger, and no mean is negative.</param>
    public static double[] Add(double[] means, double[] profile, double sigma, double most = 1e3)
    {
        double[] With(double height) => [.. means.Zip(profile, (mean, share) => mean + (height * share))];
        return With(
            MathNet.Numerics.RootFinding.Bisection.FindRoot(
                height => Deviance.Sum(With(height), means) - (sigma * sigma),
                0,
                most,
                1e-6,
                200
            )
        );
    }

    /// <summary>The scene with a line at 3 keV, whose significance is that on a known background.</summary>
    public static Scene AddLine(Scene scene, double width, double sigma)
    {
        double[] background = scene.Instrument.Background(scene.Counts * scene.Background);
        double[] line = scene.Instrument.Counts("gaussian", [1, 3, width], 1);
        double[] total = Add(Columnwise.Sum(scene.Truth, background), line, sigma);
        return scene with { Truth = [.. total.Zip(background, (all, back) => all - back)] };
    }
}
