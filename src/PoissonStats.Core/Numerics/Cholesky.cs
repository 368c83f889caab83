namespace PoissonStats.Numerics;

/// <summary>
/// L Lᵀ of a small symmetric matrix, leaving out each column that depends on those before it.
/// MathNet's factorisation throws on a singular matrix, which a degenerate fit must survive.
/// </summary>
internal sealed class Cholesky
{
    private const double DependentShare = 1e-11;

    private readonly double[] lower;
    private readonly int size;

    /// <summary>Factors a row-major matrix, of which only the lower triangle is read.</summary>
    public Cholesky(double[] matrix, int size)
    {
        this.size = size;
        lower = new double[size * size];
        for (int j = 0; j < size; j++)
        {
            double pivot = matrix[(j * size) + j] - RowProduct(j, j);
            if (!(pivot > DependentShare * matrix[(j * size) + j]))
            {
                continue;
            }

            Rank++;
            double root = Math.Sqrt(pivot);
            lower[(j * size) + j] = root;
            for (int i = j + 1; i < size; i++)
            {
                lower[(i * size) + j] = (matrix[(i * size) + j] - RowProduct(i, j)) / root;
            }
        }
    }

    public int Rank { get; }

    public bool IsKept(int column) => lower[(column * size) + column] > 0;

    /// <summary>Replaces b by L⁻¹b, with 0 for the columns left out.</summary>
    public void Whiten(Span<double> b)
    {
        for (int i = 0; i < size; i++)
        {
            double sum = b[i];
            for (int k = 0; k < i; k++)
            {
                sum -= lower[(i * size) + k] * b[k];
            }

            b[i] = IsKept(i) ? sum / lower[(i * size) + i] : 0;
        }
    }

    /// <summary>Replaces b by the solution of A x = b, with 0 for the columns left out.</summary>
    public void Solve(Span<double> b)
    {
        Whiten(b);
        for (int i = size - 1; i >= 0; i--)
        {
            double sum = b[i];
            for (int k = i + 1; k < size; k++)
            {
                sum -= lower[(k * size) + i] * b[k];
            }

            b[i] = IsKept(i) ? sum / lower[(i * size) + i] : 0;
        }
    }

    private double RowProduct(int i, int j)
    {
        double sum = 0;
        for (int k = 0; k < j; k++)
        {
            sum += lower[(i * size) + k] * lower[(j * size) + k];
        }

        return sum;
    }
}
