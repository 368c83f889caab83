namespace PoissonStats;

/// <summary>How a rejected model fails.</summary>
public enum MisfitCause
{
    /// <summary>It is not rejected.</summary>
    None,

    /// <summary>Its broad shape is wrong.</summary>
    Shape,

    /// <summary>It is wrong in one stretch, as by a line or an edge.</summary>
    Feature,

    /// <summary>The data scatter about it more than their noise, from bin to bin.</summary>
    Scatter,
}
