using System.Numerics;
using System.Runtime.InteropServices;

namespace PoissonStats.Models;

/// <summary>
/// A term or factor of a model. To add one, derive from <see cref="BinByBinComponent"/>, or for speed from this class,
/// and list it in <see cref="CountModel"/>.
/// </summary>
internal abstract class Component(string name, string formula, params ParameterDefinition[] parameters)
{
    public string Name => name;

    public string Formula => formula;

    public ParameterDefinition[] Parameters => parameters;

    /// <summary>
    /// Whether it multiplies others, at each bin's centre, or is a density to integrate over each bin.
    /// </summary>
    public virtual bool IsFactor => false;

    /// <summary>Whether it is defined only for E &gt; 0.</summary>
    public virtual bool NeedsPositiveAxis => true;

    /// <summary>Whether it is a line or an edge, whose place is searched for once the continuum is fitted.</summary>
    public bool IsFeature =>
        Array.Exists(parameters, parameter => parameter.Kind is ParameterKind.LineArea or ParameterKind.Depth);

    /// <summary>Returns the value in each bin, and sets its derivative by each parameter.</summary>
    public abstract Vector<double> Evaluate(
        in ModelBins bins,
        ReadOnlySpan<double> p,
        Span<Vector<double>> derivatives
    );

    /// <summary>Spares the logarithm for the usual pivot.</summary>
    protected static Vector<double> LogOf(double pivot) => new(pivot == 1 ? 0 : Math.Log(pivot));
}

/// <summary>A component whose formula has branches, and so takes one bin at a time.</summary>
internal abstract class BinByBinComponent(string name, string formula, params ParameterDefinition[] parameters)
    : Component(name, formula, parameters)
{
    public sealed override Vector<double> Evaluate(
        in ModelBins bins,
        ReadOnlySpan<double> p,
        Span<Vector<double>> derivatives
    )
    {
        Span<double> values = stackalloc double[Vector<double>.Count],
            slopes = stackalloc double[p.Length],
            lanes = MemoryMarshal.Cast<Vector<double>, double>(derivatives);
        for (int lane = 0; lane < values.Length; lane++)
        {
            values[lane] = Evaluate(new ModelBin(bins.Low[lane], bins.High[lane]), p, slopes);
            for (int j = 0; j < slopes.Length; j++)
            {
                lanes[(j * values.Length) + lane] = slopes[j];
            }
        }

        return new(values);
    }

    protected abstract double Evaluate(ModelBin bin, ReadOnlySpan<double> p, Span<double> derivatives);
}
