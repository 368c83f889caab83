using System.Numerics;
using PoissonStats.Models.Multiplicative;
using PoissonStats.Numerics;

namespace PoissonStats.Models;

/// <summary>A bin on which a model is evaluated, with the table's model value for <c>template</c>.</summary>
internal readonly record struct ModelBin(double Low, double High, double Template = 0)
{
    public double Center => 0.5 * (Low + High);

    public double Width => High - Low;
}

/// <summary>As many bins as a vector holds, with what does not depend on the parameters worked out once.</summary>
internal readonly struct ModelBins
{
    /// <summary>Takes the first bins. If they are too few, the last is repeated.</summary>
    public ModelBins(ReadOnlySpan<ModelBin> bins)
    {
        Span<double> low = stackalloc double[Vector<double>.Count],
            high = stackalloc double[low.Length],
            template = stackalloc double[low.Length];
        for (int lane = 0; lane < low.Length; lane++)
        {
            (low[lane], high[lane], template[lane]) = bins[Math.Min(lane, bins.Length - 1)];
        }

        (Low, High, Template) = (new(low), new(high), new(template));
        LogLow = Elementary.EachLane(Low, Math.Log);
        LogWidth = Elementary.EachLane(Width / Low, MathNet.Numerics.SpecialFunctions.Log1p);
        UnitDepth = Elementary.EachLane((Low + High) * 0.5, PhotoelectricAbsorption.UnitDepth);
    }

    public Vector<double> Low { get; }

    public Vector<double> High { get; }

    public Vector<double> Template { get; }

    public Vector<double> Width => High - Low;

    public Vector<double> LogLow { get; }

    /// <summary>ln(High/Low), without cancellation in a narrow bin.</summary>
    public Vector<double> LogWidth { get; }

    /// <summary>The optical depth of <c>wabs</c> at the centre, for a column of 1.</summary>
    public Vector<double> UnitDepth { get; }
}
