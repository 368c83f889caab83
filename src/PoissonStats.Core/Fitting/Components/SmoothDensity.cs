namespace PoissonStats;

/// <summary>A density with no closed integral. It is integrated in ln E by an adaptive 3/7-point Gauss–Kronrod rule.</summary>
/// <remarks>A library rule would need a pass for each derivative; this one takes them all from the same points.</remarks>
internal abstract class SmoothDensity(string name, string formula, params ParameterSpec[] parameters) : Component(name, formula, parameters)
{
    private const double WidestPanel = 0.25, Tolerance = 1e-7;
    private const int MaxDepth = 12;
    private static readonly double[] Nodes = [-0.9604912687080203, -0.7745966692414834, -0.4342437493468026, 0, 0.4342437493468026, 0.7745966692414834, 0.9604912687080203];
    private static readonly double[] Kronrod = [0.1046562260264673, 0.2684880898683334, 0.4013974147759622, 0.4509165386584741, 0.4013974147759622, 0.2684880898683334, 0.1046562260264673];
    private static readonly double[] Gauss = [0, 5.0 / 9, 0, 8.0 / 9, 0, 5.0 / 9, 0];

    /// <summary>The first parameter is the norm, which is kept out of the quadrature so that it may be 0.</summary>
    public sealed override double Evaluate(in ModelBin bin, ReadOnlySpan<double> p, Span<double> derivatives)
    {
        derivatives.Clear();
        int panels = Math.Max(1, (int)Math.Ceiling(bin.LogWidth / WidestPanel));
        double half = bin.LogWidth / (2 * panels);
        for (int i = 0; i < panels; i++)
        {
            AddPanel(bin.LogLow + (((2 * i) + 1) * half), half, p, derivatives, 0);
        }

        for (int j = 1; j < p.Length; j++)
        {
            derivatives[j] *= p[0];
        }

        return p[0] * derivatives[0];
    }

    /// <summary>Returns the density at unit norm, and sets the derivatives of its logarithm by the other parameters.</summary>
    protected abstract double Shape(double energy, double logEnergy, ReadOnlySpan<double> p, Span<double> logDerivatives);

    private void AddPanel(double middle, double half, ReadOnlySpan<double> p, Span<double> total, int depth)
    {
        Span<double> sums = stackalloc double[p.Length], slopes = stackalloc double[p.Length];
        slopes[0] = 1;
        double coarse = 0;
        for (int k = 0; k < Nodes.Length; k++)
        {
            double log = middle + (half * Nodes[k]), energy = Math.Exp(log);
            double value = half * energy * Shape(energy, log, p, slopes);
            coarse += Gauss[k] * value;
            for (int j = 0; j < p.Length; j++)
            {
                sums[j] += Kronrod[k] * value * slopes[j];
            }
        }

        if (depth < MaxDepth && Math.Abs(coarse - sums[0]) > (Tolerance * (sums[0] + total[0])) + 1e-290)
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
