namespace PoissonStats;

/// <summary>A term or factor of a model. To add one, derive from this class and list it in <see cref="CountModel"/>.</summary>
internal abstract class Component(string name, string formula, params ParameterSpec[] parameters)
{
    public string Name => name;

    public string Formula => formula;

    public ParameterSpec[] Parameters => parameters;

    /// <summary>Whether it multiplies others, at each bin's centre, or is a density to integrate over each bin.</summary>
    public virtual bool IsFactor => false;

    /// <summary>Whether it is defined only for E &gt; 0.</summary>
    public virtual bool NeedsPositiveAxis => true;

    /// <summary>Whether it is a line or an edge, whose place is searched for once the continuum is fitted.</summary>
    public bool IsFeature => Array.Exists(parameters, parameter => parameter.Kind is ParameterKind.LineArea or ParameterKind.Depth);

    /// <summary>Returns the value in one bin, and sets its derivative by each parameter.</summary>
    public abstract double Evaluate(in ModelBin bin, ReadOnlySpan<double> p, Span<double> derivatives);
}

/// <summary>A bin on which a model is evaluated, with the table's model value for <c>template</c>.</summary>
internal readonly record struct ModelBin(double Low, double High, double Template = 0)
{
    public double Center => 0.5 * (Low + High);

    public double Width => High - Low;

    public double LogLow { get; } = Math.Log(Low);

    /// <summary>ln(High/Low), without cancellation in a narrow bin.</summary>
    public double LogWidth { get; } = MathNet.Numerics.SpecialFunctions.Log1p((High - Low) / Low);
}
