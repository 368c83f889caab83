using PoissonStats.Numerics;
using PoissonStats.Significance;

namespace PoissonStats.Goodness.Combined;

/// <summary>
/// Neyman's smooth test: whether 1, 2, 4, 8 or 16 smooth directions beside the fit's own improve it more than chance
/// would.
/// </summary>
internal sealed class ShapePart
{
    private const double LeastCountsPerDirection = 12;

    // Most wrong models differ from the truth in few directions, and the windows see the rest too.
    private static readonly double[] Weights = [3, 3, 2, 1, 1];

    private readonly ShapeCells cells;

    public ShapePart(Residue residue)
    {
        cells = new ShapeCells(residue);
        var baseline = new TiltFit(cells.Noise, cells.Residuals, cells.Directions(0));
        double baselineBias = Bias(0);
        Trial Try(int directions)
        {
            var fit = new TiltFit(cells.Noise, cells.Residuals, cells.Directions(directions));
            double mean = 1 + (Math.Max(0, Bias(directions) - baselineBias) / directions);
            return new(directions, Math.Max(0, fit.Gain - baseline.Gain) / mean, fit.Shifts);
        }

        Trial[] trials = [.. Sizes().Select(Try)];
        if (trials.Length > 0)
        {
            IEnumerable<Probability> pValues = trials.Select(trial => trial.PValue(residue.Tolerated));
            PValue = CauchyCombination.Of([.. pValues.Zip(Weights)], largest: 0.99);
        }

        // The best fit of a table's supposed parameters has next to nothing here, so a twentieth of the level will do.
        var unfitted = new Trial(cells.Fitted, baseline.Gain, baseline.Shifts);
        if (residue.Judged.IsTakenOnTrust && cells.Fitted > 0)
        {
            Probability chance = unfitted.PValue(residue.Tolerated);
            IsUnfitted = chance.Value < 1e-3;
            PValue = new(Math.Min(PValue?.Log ?? 0, chance.Log + Math.Log(20)));
        }

        Trial strongest = trials.MinBy(trial => trial.PValue(0).Log) ?? unfitted with { Directions = 0 };
        double[] fractions = Columnwise.Ratio(strongest.Shifts, cells.Unit);
        double squares = Spans.Dot(cells.Information, fractions, fractions);
        Correction = fractions[..cells.Cells];
        Misfit = Math.Sqrt(Math.Max(0, squares - strongest.Directions) / Information);
    }

    /// <summary>Null where the fit leaves no smooth direction.</summary>
    public Probability? PValue { get; }

    /// <summary>Whether a table's model is far from the optimum of its supposed parameters.</summary>
    public bool IsUnfitted { get; }

    /// <summary>Σμ²/V over the cells.</summary>
    public double Information => Spans.Sum(cells.Information);

    /// <summary>Where each cell starts among the bins.</summary>
    public int[] Starts => cells.Starts;

    /// <summary>
    /// What the most significant fit adds to the model in each cell, over <see cref="Residue.Unit"/>.
    /// </summary>
    public double[] Correction { get; }

    /// <summary>The root mean square of that correction, less what noise gives.</summary>
    public double Misfit { get; }

    private IEnumerable<int> Sizes()
    {
        // The counts that a plain Poisson variable needs to be as near to Gaussian as the sum over all cells is.
        double[] weights = Columnwise.Square(Columnwise.Ratio(cells.Unit, cells.Noise.Variance));
        double counts = Information * Information / weights.Select((w, i) => w * w * cells.Noise.Fourth(i)).Sum();
        for (int d = 1; d / 2 < cells.Smooth && (d == 1 || counts >= LeastCountsPerDirection * d); d *= 2)
        {
            yield return Math.Min(d, cells.Smooth);
        }
    }

    // Bartlett's correction: by how much the mean of a likelihood ratio exceeds its degrees of freedom at few counts.
    // For smooth directions, the terms of Cordeiro (1983) come to about Σ(κ₃z)²/(8V), where z = Σ direction².
    private double Bias(int smooth)
    {
        double[] z = new double[cells.Residuals.Length];
        foreach (double[] direction in cells.Directions(smooth))
        {
            Spans.AddScaled(z, 1, Columnwise.Square(direction));
        }

        Columnwise.Multiply(z, cells.Noise.Thirds());
        return Spans.Dot(Columnwise.Inverse(cells.Noise.Variance), z, z) / 8;
    }

    /// <summary>A fit of so many directions, its likelihood ratio, and how far it moves each cell.</summary>
    private sealed record Trial(int Directions, double Statistic, double[] Shifts)
    {
        public Probability PValue(double tolerated) => NoncentralChi2.Upper(Statistic, Directions, tolerated);
    }
}
