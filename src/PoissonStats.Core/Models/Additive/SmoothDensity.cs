using System.Numerics;
using PoissonStats.Numerics;

namespace PoissonStats.Models.Additive;

/// <summary>
/// A density with no closed integral. It is integrated in ln E by an adaptive 3/7-point Gauss–Kronrod rule.
/// </summary>
/// <remarks>
/// A library rule would need a pass for each derivative; this one takes them all from the same points.
/// </remarks>
internal abstract class SmoothDensity(string name, string formula, params ParameterDefinition[] parameters)
    : Component(name, formula, parameters)
{
    private const double WidestPanel = 0.25,
        Tolerance = 1e-7;
    private const int MaxDepth = 12,
        MaxPanels = 6000;
    private static readonly double[] Nodes =
    [
        -0.9604912687080203,
        -0.7745966692414834,
        -0.4342437493468026,
        0,
        0.4342437493468026,
        0.7745966692414834,
        0.9604912687080203,
    ];
    private static readonly double[] Kronrod =
    [
        0.1046562260264673,
        0.2684880898683334,
        0.4013974147759622,
        0.4509165386584741,
        0.4013974147759622,
        0.2684880898683334,
        0.1046562260264673,
    ];
    private static readonly double[] Gauss = [0, 5.0 / 9, 0, 8.0 / 9, 0, 5.0 / 9, 0];

    /// <summary>The first parameter is the norm, which is kept out of the quadrature so that it may be 0.</summary>
    public sealed override Vector<double> Evaluate(
        in ModelBins bins,
        ReadOnlySpan<double> p,
        Span<Vector<double>> derivatives
    )
    {
        derivatives.Clear();
        int panels = 1;
        while (panels < MaxPanels && Vector.GreaterThanAny(bins.LogWidth, new Vector<double>(panels * WidestPanel)))
        {
            panels++;
        }

        Vector<double> half = bins.LogWidth / (2 * panels);
        for (int i = 0; i < panels; i++)
        {
            AddPanel(bins.LogLow + (((2 * i) + 1) * half), half, p, derivatives, 0);
        }

        for (int j = 1; j < p.Length; j++)
        {
            derivatives[j] *= p[0];
        }

        return p[0] * derivatives[0];
    }

    /// <summary>
    /// Returns the density at unit norm, and sets the derivatives of its logarithm by the other parameters.
    /// </summary>
    protected abstract Vector<double> Shape(
        Vector<double> energy,
        Vector<double> logEnergy,
        ReadOnlySpan<double> p,
        Span<Vector<double>> logDerivatives
    );

    // The bins of a vector are halved together if any of them needs it.
    private void AddPanel(
        Vector<double> middle,
        Vector<double> half,
        ReadOnlySpan<double> p,
        Span<Vector<double>> total,
        int depth
    )
    {
        Span<Vector<double>> sums = stackalloc Vector<double>[p.Length],
            slopes = stackalloc Vector<double>[p.Length];
        slopes[0] = Vector<double>.One;
        Vector<double> coarse = default;
        for (int k = 0; k < Nodes.Length; k++)
        {
            Vector<double> log = middle + (half * Nodes[k]),
                energy = Elementary.Exp(log),
                value = half * energy * Shape(energy, log, p, slopes);
            coarse += Gauss[k] * value;
            for (int j = 0; j < p.Length; j++)
            {
                sums[j] += Kronrod[k] * value * slopes[j];
            }
        }

        if (
            depth < MaxDepth
            && Vector.GreaterThanAny(
                Vector.Abs(coarse - sums[0]),
                Elementary.Line(1e-290, Tolerance, sums[0] + total[0])
            )
        )
        {
            AddPanel(middle - (half / 2), half / 2, p, total, depth + 1);
            AddPanel(middle + (half / 2), half / 2, p, total, depth + 1);
            return;
        }

        for (int j = 0; j < p.Length; j++)
        {
            total[j] += sums[j];
        }
    }
}
