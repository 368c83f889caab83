namespace PoissonStats;

/// <summary>The stand-in for a fit's gradient where only the number of parameters is known.</summary>
internal static class Legendre
{
    /// <summary>The polynomials of degree 0 to m − 1 in u = 2(cumsum(μ) − μ/2)/Σμ − 1.</summary>
    public static double[][] Basis(double[] means, int columns)
    {
        var basis = new double[columns][];
        for (int degree = 0; degree < columns; degree++)
        {
            double[] column = basis[degree] = GC.AllocateUninitializedArray<double>(means.Length);
            if (degree == 0)
            {
                Array.Fill(column, 1);
            }
            else if (degree == 1)
            {
                double scale = 2 / means.Sum(), before = 0;
                for (int i = 0; i < column.Length; i++)
                {
                    column[i] = ((before + (means[i] / 2)) * scale) - 1;
                    before += means[i];
                }
            }
            else
            {
                double[] u = basis[1], last = basis[degree - 1], beforeLast = basis[degree - 2];
                double a = (2.0 * degree - 1) / degree, b = (degree - 1.0) / degree;
                for (int i = 0; i < column.Length; i++)
                {
                    column[i] = (a * u[i] * last[i]) - (b * beforeLast[i]);
                }
            }
        }

        return basis;
    }
}
