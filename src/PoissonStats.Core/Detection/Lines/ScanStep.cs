namespace PoissonStats;

/// <summary>A line prepared for testing.</summary>
/// <param name="Shape">Its share t of each bin.</param>
/// <param name="Weights">t/V, with V the variance of each bin.</param>
/// <param name="Projection">Its components along the continuum's whitened directions.</param>
/// <param name="Norm">The length of what is left of t/√V without them.</param>
/// <param name="EffectiveCounts">The mean of a Poisson variable as skewed as the line's score.</param>
/// <param name="Inflation">The factor by which a systematic scatter f raises ΔC: 1 + f²Σt²/Σ(t²/μ).</param>
/// <param name="CountsInFwhm">The counts expected within its FWHM.</param>
internal sealed record ScanLine(LineShape Shape, double[] Weights, double[] Projection, double Norm, double EffectiveCounts, double Inflation, double CountsInFwhm);

/// <summary>The lines at one position of a scan, with their observed sigma in the scan's unit.</summary>
internal sealed record ScanStep(double Position, double Sigma, ScanLine[] Lines)
{
    /// <summary>The bins that any of the lines reaches.</summary>
    public int[] Bins { get; } = Lines.Length == 1 ? Lines[0].Shape.Bins : [.. Lines.SelectMany(line => line.Shape.Bins).Distinct().Order()];

    public double Inflation { get; } = Lines.Max(line => line.Inflation);

    /// <summary>The local p-value: χ² with a degree for each line, or in one direction its binomial mixture.</summary>
    public Probability LocalPValue(double deltaC, LineDirection direction)
    {
        int k = Lines.Length;
        Probability all = Tails.Chi2Upper(deltaC / Inflation, k);
        if (direction == LineDirection.Both)
        {
            return all;
        }

        double share = 0, ways = 1;
        for (int free = k; free >= 1; ways *= free / (k - free + 1.0), free--)
        {
            share += ways * (free == k ? 1 : Math.Exp(Tails.Chi2Upper(deltaC / Inflation, free).Log - all.Log));
        }

        return new(all.Log + Math.Log(share / Math.Pow(2, k)));
    }
}
