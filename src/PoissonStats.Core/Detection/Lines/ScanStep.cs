using PoissonStats.Numerics;

namespace PoissonStats.Detection.Lines;

/// <summary>A line prepared for testing.</summary>
/// <param name="Shape">Its share t of each bin.</param>
/// <param name="Projection">Its components along the continuum's whitened directions.</param>
/// <param name="Norm">The length of what is left of t/√V without them, with V the variance of each bin.</param>
/// <param name="EffectiveCounts">The mean of a Poisson variable as skewed as the line's score.</param>
/// <param name="Inflation">The factor by which a systematic scatter f raises ΔC: 1 + f²Σt²/Σ(t²/μ).</param>
/// <param name="CountsInFwhm">The counts expected within its FWHM.</param>
internal readonly record struct ScanLine(
    LineShape Shape,
    ArraySegment<double> Projection,
    double Norm,
    double EffectiveCounts,
    double Inflation,
    double CountsInFwhm
);

/// <summary>The lines at one position of a scan, with their observed sigma in the scan's unit.</summary>
internal readonly record struct ScanStep(double Position, double Sigma, ArraySegment<ScanLine> Lines)
{
    /// <summary>The bins that any of the lines reaches.</summary>
    public ArraySegment<int> Bins { get; } = Lines.Count == 1 ? Lines[0].Shape.Bins : UnionOfBins(Lines);

    /// <summary>The range that was asked for, within which the step lies.</summary>
    public (double Low, double High) Range { get; init; }

    /// <summary>The local p-value: χ² with a degree for each line, or in one direction its binomial mixture.</summary>
    public Probability LocalPValue(double deltaC, LineDirection direction)
    {
        int k = Lines.Count;
        double deflated = deltaC / Lines.Max(line => line.Inflation);
        Probability all = Tails.Chi2Upper(deflated, k);
        if (direction == LineDirection.Both)
        {
            return all;
        }

        double share = 0;
        double ways = 1;
        for (int free = k; free >= 1; free--)
        {
            double relative = free == k ? 1 : Math.Exp(Tails.Chi2Upper(deflated, free).Log - all.Log);
            share += ways * relative;
            ways *= free / (k - free + 1.0);
        }

        return new(all.Log + Math.Log(share / Math.Pow(2, k)));
    }

    private static int[] UnionOfBins(ArraySegment<ScanLine> lines) =>
        [.. lines.SelectMany(line => line.Shape.Bins).Distinct().Order()];
}
