using PoissonStats.Numerics;
using PoissonStats.Significance;

namespace PoissonStats.Goodness.Combined;

/// <summary>The three parts of the combined test, and their one p-value.</summary>
internal sealed class Evidence
{
    // The weights that gave the most power over the wrong models of the calibration study.
    private const double ShapeWeight = 0.42;
    private const double FeatureWeight = 0.34;
    private const double ScatterWeight = 0.24;

    // The parts depend on each other a little, which makes their combination too small by this share near 0.1.
    private const double MidRangeExcess = 0.15;

    private const double LeastShareExplained = 0.4;

    public Evidence(JudgedModel judged, CombinedOptions options)
    {
        Residue = new Residue(judged, options);
        Shape = new ShapePart(Residue);

        // A table that its supposed parameters would improve much is judged as it is, so that the test sees what the
        // user has.
        IsUnfitted = Shape.IsUnfitted;
        if (IsUnfitted)
        {
            Residue = new Residue(judged with { Slopes = [] }, options);
            Shape = new ShapePart(Residue);
        }

        Feature = new FeaturePart(Residue, Shape);
        Scatter = new ScatterPart(Residue);
        (Probability? PValue, double Weight)[] parts =
        [
            (Shape.PValue, ShapeWeight),
            (Feature.PValue, FeatureWeight),
            (Scatter.PValue, ScatterWeight),
        ];
        (Probability, double)[] present =
        [
            .. parts.Where(part => part.PValue is not null).Select(part => (part.PValue!.Value, part.Weight)),
        ];
        if (present.Length > 0)
        {
            PValue = CauchyCombination.Raised(CauchyCombination.Of(present, largest: 0.9), MidRangeExcess);
        }
    }

    public Residue Residue { get; }

    public bool IsUnfitted { get; }

    public ShapePart Shape { get; }

    public FeaturePart Feature { get; }

    public ScatterPart Scatter { get; }

    /// <summary>Null where the fit leaves nothing to test.</summary>
    public Probability? PValue { get; }

    /// <summary>
    /// The part that best explains a rejection. Any strong misfit also shows as scatter, so that is the cause only
    /// where neither of the others accounts for much of the statistic's excess.
    /// </summary>
    public MisfitCause Cause()
    {
        double shape = (Shape.PValue?.Log ?? 0) - Math.Log(ShapeWeight);
        double feature = (Feature.PValue?.Log ?? 0) - Math.Log(FeatureWeight);
        double scatter = (Scatter.PValue?.Log ?? 0) - Math.Log(ScatterWeight);
        double best = Math.Min(shape, feature);
        bool isExplained =
            best < Math.Log(Residue.Options.SignificanceLevel)
            && Math.Max(Shape.Gain, Feature.Gain) > LeastShareExplained * Scatter.Excess;
        if (scatter < best && !isExplained)
        {
            return MisfitCause.Scatter;
        }

        return feature < shape ? MisfitCause.Feature : MisfitCause.Shape;
    }
}
