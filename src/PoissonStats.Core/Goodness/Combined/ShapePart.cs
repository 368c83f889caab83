using PoissonStats.Numerics;
using PoissonStats.Significance;

namespace PoissonStats.Goodness.Combined;

/// <summary>
/// Neyman's smooth test: whether 1, 2, 4, 8 or 16 smooth directions beside the fit's own, or a wave of a few periods,
/// improve it more than chance would.
/// </summary>
internal sealed class ShapePart
{
    private const double LeastCountsPerDirection = 12;

    // Most wrong models differ from the truth in few directions, and the windows see the rest too.
    private static readonly (int Directions, double Weight)[] Polynomials =
    [
        (1, 3),
        (2, 2.5),
        (4, 1.5),
        (8, 0.5),
        (16, 0.3),
    ];

    // A ripple, such as a response's errors leave, would need many polynomials.
    private static readonly (double Periods, double Weight)[] Waves =
    [
        (2, 0.4),
        (2.5, 0.3),
        (3, 0.4),
        (3.5, 0.3),
        (4, 0.2),
    ];

    private const double UnfittedLevel = 1e-3;

    private readonly ShapeCells cells;

    public ShapePart(Residue residue)
    {
        cells = new ShapeCells(residue);
        var baseline = new TiltFit(cells.Noise, cells.Residuals, cells.Directions(0));
        double baselineBias = Bias(cells.Directions(0));
        Trial Try((double[][] Directions, double Weight) alternative)
        {
            int added = alternative.Directions.Length - cells.Fitted;
            var fit = new TiltFit(cells.Noise, cells.Residuals, alternative.Directions);
            double mean = 1 + (Math.Max(0, Bias(alternative.Directions) - baselineBias) / added);
            return new(added, Math.Max(0, fit.Gain - baseline.Gain) / mean, fit.Shifts, alternative.Weight);
        }

        Trial[] trials = [.. Alternatives().Where(one => one.Directions.Length > cells.Fitted).Select(Try)];
        if (trials.Length > 0)
        {
            PValue = CauchyCombination.Of(
                [.. trials.Select(trial => (trial.PValue(residue.Tolerated), trial.Weight))],
                largest: 0.99
            );
        }

        // The best fit of a table's supposed parameters has next to nothing left in their directions.
        var unfitted = new Trial(cells.Fitted, baseline.Gain, baseline.Shifts);
        IsUnfitted =
            residue.Judged.IsTakenOnTrust
            && cells.Fitted > 0
            && unfitted.PValue(residue.Tolerated).Value < UnfittedLevel;
        Gain = trials.Select(trial => trial.Statistic).DefaultIfEmpty().Max();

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

    /// <summary>The most that any correction lowers the statistic.</summary>
    public double Gain { get; }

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

    private IEnumerable<(double[][] Directions, double Weight)> Alternatives()
    {
        // The counts that a plain Poisson variable needs to be as near to Gaussian as the sum over all cells is.
        double[] weights = Columnwise.Square(Columnwise.Ratio(cells.Unit, cells.Noise.Variance));
        double counts = Information * Information / weights.Select((w, i) => w * w * cells.Noise.Fourth(i)).Sum();
        foreach ((int d, double weight) in Polynomials)
        {
            if (d / 2 < cells.Smooth && (d == 1 || counts >= LeastCountsPerDirection * d))
            {
                yield return (cells.Directions(d), weight);
            }
        }

        foreach ((double periods, double weight) in Waves)
        {
            if (cells.Cells >= 4 * periods && counts >= 2 * LeastCountsPerDirection)
            {
                yield return (cells.Wave(periods), weight);
            }
        }
    }

    // Bartlett's correction: by how much the mean of a likelihood ratio exceeds its degrees of freedom at few counts.
    // For smooth directions, the terms of Cordeiro (1983) come to about Σ(κ₃z)²/(8V), where z = Σ direction².
    private double Bias(double[][] directions)
    {
        double[] z = new double[cells.Residuals.Length];
        foreach (double[] direction in directions)
        {
            Spans.AddScaled(z, 1, Columnwise.Square(direction));
        }

        Columnwise.Multiply(z, cells.Noise.Thirds());
        return Spans.Dot(Columnwise.Inverse(cells.Noise.Variance), z, z) / 8;
    }

    /// <summary>A fit of so many directions, its likelihood ratio, and how far it moves each cell.</summary>
    private sealed record Trial(int Directions, double Statistic, double[] Shifts, double Weight = 1)
    {
        public Probability PValue(double tolerated) => NoncentralChi2.Upper(Statistic, Directions, tolerated);
    }
}
