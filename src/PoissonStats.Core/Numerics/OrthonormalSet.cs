namespace PoissonStats.Numerics;

/// <summary>Vectors made orthonormal under given weights, one after another, by Gram–Schmidt.</summary>
internal sealed class OrthonormalSet(double[] weights)
{
    public List<double[]> Members { get; } = [];

    /// <summary>
    /// Adds what the earlier members leave of a vector, which is overwritten, if that is enough of its square.
    /// </summary>
    public bool Add(double[] vector, double leastShareLeft)
    {
        double whole = Spans.Dot(weights, vector, vector);
        foreach (double[] earlier in Members)
        {
            Spans.AddScaled(vector, -Spans.Dot(weights, vector, earlier), earlier);
        }

        double left = Spans.Dot(weights, vector, vector);
        if (!(left > leastShareLeft * whole) || !double.IsNormal(left))
        {
            return false;
        }

        double[] unit = new double[vector.Length];
        Spans.AddScaled(unit, 1 / Math.Sqrt(left), vector);
        Members.Add(unit);
        return true;
    }
}
