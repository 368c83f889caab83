namespace PoissonStats.Calibration;

/// <summary>The true model of a cell, or the way in which it departs from the one that is fitted.</summary>
internal enum Shape
{
    PowerLaw,
    Flat,
    WrongSlope,
    MissedLine,
}

/// <summary>One cell of the study: a true model, and how many parameters are fitted to its draws.</summary>
/// <param name="Mean">The counts per bin, averaged over the bins.</param>
/// <param name="Scatter">The fractional scatter of each bin's mean about the true model.</param>
internal sealed record Scenario(Shape Shape, int Bins, double Mean, int Parameters, double Scatter = 0)
{
    public double ExpectedCounts => Bins * Mean;

    /// <summary>The model that each fit starts from: 1/x for x from 1 to 10, or a constant.</summary>
    public double[] Assumed() => Shape == Shape.Flat ? Scaled(_ => 1) : Scaled(x => 1 / x);

    /// <summary>The means that the counts are drawn from.</summary>
    public double[] Truth() =>
        Shape switch
        {
            Shape.WrongSlope => Scaled(x => Math.Pow(x, -1 - Departure(0.5))),
            Shape.MissedLine => Scaled(x => (1 + (Departure(2) * Math.Exp(-0.5 * Math.Pow((x - 6.4) / 0.2, 2)))) / x),
            _ => Assumed(),
        };

    /// <summary>X: the powers 0 to m − 1 of ln x, mapped to −1 to 1. Two make a power law, three a log-parabola.</summary>
    public double[][] Gradient() =>
        [
            .. Enumerable
                .Range(0, Parameters)
                .Select(power => Positions().Select(x => Math.Pow((2 * Math.Log10(x)) - 1, power)).ToArray()),
        ];

    /// <summary>A seed of this cell's own, so that adding a cell changes no other.</summary>
    public long Seed() =>
        FormattableString
            .Invariant($"{Shape} {Bins} {Mean} {Parameters} {Scatter}")
            .Aggregate(0L, (hash, letter) => unchecked((hash * 1_000_003) + letter));

    // Shrinks with the counts as the noise does, so that no cell is trivially easy.
    private double Departure(double atThreeCounts) => atThreeCounts * Math.Sqrt(3 / Mean);

    private IEnumerable<double> Positions() => Enumerable.Range(0, Bins).Select(bin => 1 + (9 * (bin + 0.5) / Bins));

    private double[] Scaled(Func<double, double> density)
    {
        double[] shape = [.. Positions().Select(density)];
        double scale = ExpectedCounts / shape.Sum();
        return [.. shape.Select(value => value * scale)];
    }
}
