using System.Numerics;
using PoissonStats.Common;
using PoissonStats.Numerics;

namespace PoissonStats.Models;

internal enum ComponentKind
{
    /// <summary>A density, integrated over each bin.</summary>
    Additive,

    /// <summary>A factor on each bin.</summary>
    Multiplicative,
}

/// <summary>A node that an expression can name. It keeps no state, and is listed in <see cref="Catalog"/>.</summary>
internal abstract class Component(string name, string formula, params ParameterDefinition[] parameters) : ModelNode
{
    public string Name => name;

    public string Formula => formula;

    public sealed override ParameterDefinition[] Parameters => parameters;

    public virtual ComponentKind Kind => ComponentKind.Additive;

    /// <summary>Whether its value depends on where a bin lies.</summary>
    public virtual bool UsesAxis => true;

    /// <summary>
    /// Whether its second derivatives are continuous, so that errors can come from the true curvature.
    /// </summary>
    public virtual bool IsSmooth => true;

    /// <summary>Whether it is a line or an edge, whose place is searched for once the continuum is fitted.</summary>
    public bool IsFeature => Array.Exists(parameters, parameter => parameter.IsStrength);

    /// <summary>Whether it is defined only for E &gt; 0.</summary>
    protected virtual bool NeedsPositiveAxis => true;

    /// <summary>Refuses data on which the formula has no meaning.</summary>
    public virtual void RequireSuitable(CountData data, ModelGrid grid, AxisRange axis)
    {
        if (Kind == ComponentKind.Additive && axis.Finest <= 0)
        {
            throw new CountDataException(
                "ZeroWidthBin",
                $"{data.Place()}: a bin has no width to integrate '{Name}' over. Give Low below High."
            );
        }

        if (NeedsPositiveAxis && Array.Exists(grid.Low, low => low <= 0))
        {
            throw new CountDataException(
                "NonPositiveAxis",
                $"{data.Place()}: '{Name}' is defined only above 0, but the bins start at {axis.Low}.",
                Remedy.RangeAboveZero
            );
        }
    }

    /// <summary>Spares the logarithm for the usual pivot.</summary>
    protected static Vector<double> LogOf(double pivot) => new(pivot == 1 ? 0 : Math.Log(pivot));

    /// <summary>The whole of a component that is its one parameter times a fixed shape.</summary>
    protected static void ScaleShape(double norm, double[] shape, ModelBuffers output)
    {
        shape.CopyTo(output.Derivative(0));
        output.Values.Clear();
        Spans.AddScaled(output.Values, norm, shape);
    }
}
