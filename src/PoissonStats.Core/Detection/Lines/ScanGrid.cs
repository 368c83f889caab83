using System.Runtime.InteropServices;
using PoissonStats.Common;
using PoissonStats.Likelihoods;
using PoissonStats.Numerics;

namespace PoissonStats.Detection.Lines;

/// <summary>The positions of a scan, in the data's unit or in redshift, with the lines that stand at each.</summary>
internal sealed class ScanGrid
{
    private const long MaxElements = 100_000_000;
    private const double FwhmInSigmas = 2.3548;

    // Under half, because a response's tail makes the observed sigma look a little wider than its core.
    private const double StepInSigmas = 0.45;

    private readonly CountData data;
    private readonly IReadOnlyList<double> restWavelengths;
    private readonly Cholesky continuum;
    private readonly double[][] x;
    private readonly double scatter;
    private readonly double[] projection;
    private readonly List<ScanLine> lines = [];
    private readonly Arena<double> projectionStore = new();
    private readonly Arena<ScanLine> lineStore = new();

    public ScanGrid(CountData data, double[][] x, LineScanOptions options)
    {
        (this.data, this.x, restWavelengths, scatter) = (data, x, options.RestWavelengths, options.SystematicFraction);
        Shapes = new LineShapes(data, options.Width);
        if (FwhmInSigmas * options.Width > Shapes.End - Shapes.Start)
        {
            throw new CountDataException(
                "LineTooWide",
                $"{data.Place()}: a line of sigma {options.Width} is wider than the data ({Shapes.Start:G6} to "
                    + $"{Shapes.End:G6} {data.Unit ?? "in their own unit"}).",
                Remedy.GiveWidthInUnit
            );
        }

        double[] model = data.Model!;
        projection = new double[x.Length];
        Variance = CountLikelihood.Of(data).Variance(data.Model!);
        continuum = new Cholesky(
            Spans.Gram([.. model.Select((mean, i) => mean > 0 ? mean * mean / Variance[i] : 0)], x),
            x.Length
        );
        long elements = 0;
        foreach (var (from, to) in Ranges(options).Where(range => range.Low <= range.High))
        {
            for (
                double position = from;
                ;
                position = Math.Min(to, position + (StepInSigmas * Advance(position, to - from)))
            )
            {
                options.Cancellation.ThrowIfCancellationRequested();
                if (elements > MaxElements)
                {
                    throw new CountDataException(
                        "BeyondLimit",
                        $"{data.Place()}: the scan needs more than {MaxElements:0e0} steps × bins. "
                            + $"Scan a shorter range."
                    );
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
            elements += 50 + ((long)(step?.Bins.Count ?? 0) * (step?.Lines.Count ?? 0));
            if (step is null)
            {
                return Math.Max(NarrowestBin(position), 1e-6 * span);
            }

            Steps.Add(step.Value);
            return step.Value.Sigma;
        }
    }

    public LineShapes Shapes { get; }

    /// <summary>The variance of each bin's net counts.</summary>
    public double[] Variance { get; }

    public List<ScanStep> Steps { get; } = [];

    public bool IsRedshift => restWavelengths.Count > 0;

    private int LinesPerStep => Math.Max(1, restWavelengths.Count);

    /// <summary>Bonamente's N: the length searched over the line's observed sigma.</summary>
    public double Trials =>
        Math.Max(1, Steps.Zip(Steps.Skip(1), (a, b) => Math.Min(1, (b.Position - a.Position) / a.Sigma)).Sum());

    /// <summary>
    /// Rice's L: the sum of the angles between neighbouring lines, whitened and with the continuum projected out.
    /// </summary>
    public double PathLength =>
        Steps
            .Zip(Steps.Skip(1), (a, b) =>
                Math.Acos(Math.Clamp(Overlap(a.Lines[0], b.Lines[0]) / (a.Lines[0].Norm * b.Lines[0].Norm), -1, 1))
            )
            .Sum();

    /// <summary>The lines at a position, or null where none can be told from the continuum.</summary>
    public ScanStep? At(double position)
    {
        lines.Clear();
        double sigma = double.PositiveInfinity;
        for (int l = 0; l < LinesPerStep; l++)
        {
            if (Shapes.At(Center(l, position)) is { } shape && Whiten(shape) is { } line)
            {
                lines.Add(line);
                sigma = Math.Min(sigma, shape.ObservedSigma / Speed(shape.Center, position));
            }
        }

        return lines.Count == 0
            ? null
            : new ScanStep(position, sigma, lineStore.Copy(CollectionsMarshal.AsSpan(lines)));
    }

    private IEnumerable<(double Low, double High)> Ranges(LineScanOptions options) =>
        IsRedshift
            ? Interval
                .Union(options.RedshiftRanges.Select(range => new Interval(range.Low, range.High)))
                .Select(range => range.ToTuple())
            :
            [
                (
                    Math.Max(options.Range?.Low ?? Shapes.Start, Shapes.Start),
                    Math.Min(options.Range?.High ?? Shapes.End, Shapes.End)
                ),
            ];

    // Rest wavelengths are in ångström where the axis is an energy, and otherwise in the axis's own unit.
    private double Center(int line, double position) =>
        !IsRedshift
            ? position
            : data.Unit?.ToUpperInvariant() switch
            {
                "KEV" => LineShapes.KeVAngstrom / (restWavelengths[line] * (1 + position)),
                "EV" => 1000 * LineShapes.KeVAngstrom / (restWavelengths[line] * (1 + position)),
                _ => restWavelengths[line] * (1 + position),
            };

    private double NarrowestBin(double position) =>
        Enumerable
            .Range(0, LinesPerStep)
            .Select(line => Center(line, position))
            .Min(center => Shapes.BinWidthNear(center) / Speed(center, position));

    private double Speed(double center, double position) => IsRedshift ? center / (1 + position) : 1;

    private ScanLine? Whiten(LineShape shape)
    {
        Array.Clear(projection);
        double squares = 0,
            cubes = 0,
            plain = 0;
        for (int j = 0; j < shape.Bins.Count; j++)
        {
            int bin = shape.Bins[j];
            double share = shape.Shares[j],
                weight = Weight(share, bin);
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
        double countsInFwhm =
            FwhmInSigmas * shape.ObservedSigma * Variance[shape.PeakBin] / Shapes.BinWidth(shape.PeakBin);
        return left > 1e-6 * squares && double.IsFinite(cubes)
            ? new(
                shape,
                projectionStore.Copy(projection),
                Math.Sqrt(left),
                Math.Pow(squares / cubes, 2) * squares,
                1 + (scatter * scatter * plain / squares),
                countsInFwhm
            )
            : null;
    }

    private double Weight(double share, int bin) => Variance[bin] > 0 ? share / Variance[bin] : 0;

    private double Overlap(ScanLine a, ScanLine b)
    {
        double sum = -Spans.Dot(a.Projection, b.Projection);
        ReadOnlySpan<int> own = a.Shape.Bins,
            others = b.Shape.Bins;
        for (int j = 0, k = 0; j < own.Length && k < others.Length; )
        {
            sum += own[j] == others[k] ? Weight(a.Shape.Shares[j], own[j]) * b.Shape.Shares[k] : 0;
            (j, k) = own[j] <= others[k] ? (j + 1, k) : (j, k + 1);
        }

        return sum;
    }
}
