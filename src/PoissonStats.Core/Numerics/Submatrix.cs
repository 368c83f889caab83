namespace PoissonStats.Numerics;

/// <summary>Solves with the rows and columns of a matrix that belong to some of the parameters.</summary>
internal sealed class Submatrix
{
    private readonly Cholesky factor;
    private readonly int[] slots;

    public Submatrix(double[,] matrix, int[] slots, double damping = 0)
    {
        this.slots = slots;
        double[] packed = new double[slots.Length * slots.Length];
        for (int i = 0; i < slots.Length; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                packed[(i * slots.Length) + j] = matrix[slots[i], slots[j]] * (i == j ? 1 + damping : 1);
            }
        }

        factor = new Cholesky(packed, slots.Length);
    }

    /// <summary>The parameters whose columns are independent of those before them.</summary>
    public int[] Kept => [.. slots.Where((_, i) => factor.IsKept(i))];

    public bool IsPositive => factor.Rank == slots.Length;

    /// <summary>A whole matrix times a vector.</summary>
    public static double[] Product(double[,] matrix, double[] vector)
    {
        double[] product = new double[vector.Length];
        for (int j = 0; j < vector.Length; j++)
        {
            if (vector[j] == 0)
            {
                continue;
            }

            for (int i = 0; i < vector.Length; i++)
            {
                product[i] += matrix[i, j] * vector[j];
            }
        }

        return product;
    }

    /// <summary>Returns x with A x = −force over the slots, and 0 elsewhere.</summary>
    public double[] Step(double[] force)
    {
        double[] packed = Array.ConvertAll(slots, slot => -force[slot]);
        double[] step = new double[force.Length];
        factor.Solve(packed);
        for (int i = 0; i < slots.Length; i++)
        {
            step[slots[i]] = packed[i];
        }

        return step;
    }
}
