using MathNet.Numerics;

namespace PoissonStats.Detection.Lines;

/// <summary>A Gaussian of unit area, to be shared out among bins or among the rows of a response.</summary>
internal readonly record struct LineProfile(double Center, double Sigma)
{
    private const double Reach = 5;

    // A line of less than this many bins in sigma would jump from bin to bin instead of moving.
    private const double LeastSigmaInBins = 0.3;

    public double Start => Center - (Reach * Sigma);

    public double End => Center + (Reach * Sigma);

    /// <summary>The line, widened if it is too narrow for bins of this width.</summary>
    public static LineProfile OnBins(double center, double sigma, double binWidth) =>
        new(center, Math.Max(sigma, LeastSigmaInBins * binWidth));

    /// <summary>The last of the rising edges that is not above a position, or else the first.</summary>
    public static int LastAtOrBelow(double[] edges, double position)
    {
        int found = Array.BinarySearch(edges, position);
        return Math.Max(0, found >= 0 ? found : ~found - 1);
    }

    public double Share(double from, double to) => (Erf(to) - Erf(from)) / 2;

    private double Erf(double position) => SpecialFunctions.Erf((position - Center) / Sigma / Constants.Sqrt2);
}
