namespace PoissonStats;

/// <summary>The positions of a scan, in the data's unit or in redshift, with the lines that stand at each.</summary>
internal sealed class ScanGrid
{
    public const long MaxElements = 100_000_000;

    // Under half, because a response's tail makes the observed sigma look a little wider than its core.
    private const double StepInSigmas = 0.45;

    private readonly CountData data;
    private readonly IReadOnlyList<double> restWavelengths;
    private readonly double[] variance;
    private readonly Cholesky continuum;
    private readonly double[][] x;
    private readonly double scatter;

    public ScanGrid(CountData data, double[][] x, LineScanOptions options)
    {
        (this.data, this.x, restWavelengths, scatter) = (data, x, options.RestWavelengths, options.SystematicFraction);
        Shapes = new LineShapes(data, options.Width);
        double[] model = data.Model!;
        variance = BackgroundPool.NetVariance(data);
        continuum = new Cholesky(Spans.Gram([.. model.Select((mean, i) => mean > 0 ? mean * mean / variance[i] : 0)], x), x.Length);
        long elements = 0;
        foreach (var (from, to) in Ranges(options).Where(range => range.Low <= range.High))
        {
            for (double position = from; ; position = Math.Min(to, position + (StepInSigmas * Advance(position, to - from))))
            {
                options.Cancellation.ThrowIfCancellationRequested();
                if (elements > MaxElements)
                {
                    throw new CountDataException("BeyondLimit", $"{data.Place()}: the scan needs more than {MaxElements:0e0} steps × bins. Scan a shorter range.");
                }

                if (position >= to)
                {
                    Advance(position, 0);
                    break;
                }
            }
        }

        // Adds the step at a position, and returns the observed sigma there in the scan's unit.
        double Advance(double position, double span)
        {
            ScanStep? step = At(position);
            elements += 50 + ((long)(step?.Bins.Length ?? 0) * (step?.Lines.Length ?? 0));
            if (step is null)
            {
                return Math.Max(Centers(position).Min(center => Shapes.BinWidthNear(center) / Speed(center, position)), 1e-6 * span);
            }

            Steps.Add(step);
            return step.Sigma;
        }
    }

    public LineShapes Shapes { get; }

    public List<ScanStep> Steps { get; } = [];

    public bool IsRedshift => restWavelengths.Count > 0;

    /// <summary>Bonamente's N: the length searched over the line's observed sigma.</summary>
    public double Trials => Math.Max(1, Steps.Zip(Steps.Skip(1), (a, b) => Math.Min(1, (b.Position - a.Position) / a.Sigma)).Sum());

    /// <summary>Rice's L: the sum of the angles between neighbouring lines, whitened and with the continuum projected out.</summary>
    public double PathLength => Steps.Zip(Steps.Skip(1), (a, b) => Math.Acos(Math.Clamp(Overlap(a.Lines[0], b.Lines[0]) / (a.Lines[0].Norm * b.Lines[0].Norm), -1, 1))).Sum();

    /// <summary>The lines at a position, or null where none can be told from the continuum.</summary>
    public ScanStep? At(double position)
    {
        ScanLine[] lines = [.. Centers(position).Select(Shapes.At).OfType<LineShape>().Select(Whiten).OfType<ScanLine>()];
        return lines.Length == 0 ? null : new ScanStep(position, lines.Min(line => line.Shape.ObservedSigma / Speed(line.Shape.Center, position)), lines);
    }

    private IEnumerable<(double Low, double High)> Ranges(LineScanOptions options) => IsRedshift
        ? Interval.Union(options.RedshiftRanges.Select(range => new Interval(range.Low, range.High))).Select(range => range.ToTuple())
        : [(Math.Max(options.Range?.Low ?? Shapes.Start, Shapes.Start), Math.Min(options.Range?.High ?? Shapes.End, Shapes.End))];

    // Rest wavelengths are in ångström where the axis is an energy, and otherwise in the axis's own unit.
    private IEnumerable<double> Centers(double position) => !IsRedshift ? [position] : restWavelengths.Select(rest => data.Unit?.ToUpperInvariant() switch
    {
        "KEV" => LineShapes.KeVAngstrom / (rest * (1 + position)),
        "EV" => 1000 * LineShapes.KeVAngstrom / (rest * (1 + position)),
        _ => rest * (1 + position),
    });

    private double Speed(double center, double position) => IsRedshift ? center / (1 + position) : 1;

    private ScanLine? Whiten(LineShape shape)
    {
        double[] weights = new double[shape.Bins.Length], projection = new double[x.Length];
        double squares = 0, cubes = 0, plain = 0;
        for (int j = 0; j < weights.Length; j++)
        {
            int bin = shape.Bins[j];
            double share = shape.Shares[j], weight = weights[j] = variance[bin] > 0 ? share / variance[bin] : 0;
            squares += share * weight;
            cubes += share * weight * weight;
            plain += Math.Pow(weight * data.Model![bin], 2);
            for (int a = 0; a < x.Length; a++)
            {
                projection[a] += weight * data.Model[bin] * x[a][bin];
            }
        }

        continuum.Whiten(projection);
        double left = squares - Spans.Dot(projection, projection);
        double countsInFwhm = 2.3548 * shape.ObservedSigma * variance[shape.PeakBin] / Shapes.BinWidth(shape.PeakBin);
        return left > 1e-6 * squares && double.IsFinite(cubes)
            ? new(shape, weights, projection, Math.Sqrt(left), Math.Pow(squares / cubes, 2) * squares, 1 + (scatter * scatter * plain / squares), countsInFwhm)
            : null;
    }

    private static double Overlap(ScanLine a, ScanLine b)
    {
        double sum = -Spans.Dot(a.Projection, b.Projection);
        for (int j = 0; j < a.Weights.Length; j++)
        {
            int other = Array.BinarySearch(b.Shape.Bins, a.Shape.Bins[j]);
            sum += other >= 0 ? a.Weights[j] * b.Shape.Shares[other] : 0;
        }

        return sum;
    }
}
