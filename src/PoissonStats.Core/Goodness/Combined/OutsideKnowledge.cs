using PoissonStats.Numerics;

namespace PoissonStats.Goodness.Combined;

/// <summary>
/// What the other datasets of a joint fit say of one dataset's parameters, as measurements with errors of 1. They hold
/// a shared parameter in place, so that a dataset which would prefer another value shows a misfit.
/// </summary>
/// <param name="Slopes">For each parameter, the slope of each measurement.</param>
/// <param name="Residuals">Each measurement less its model.</param>
internal sealed record OutsideKnowledge(double[][] Slopes, double[] Residuals)
{
    /// <summary>From the information Λ = LLᵀ and the score s: the slopes are L, and the residuals L⁻¹s.</summary>
    public static OutsideKnowledge Of(double[] information, double[] score)
    {
        int size = score.Length;
        var factor = new Cholesky(information, size);
        double[][] slopes = new double[size][];
        for (int a = 0; a < size; a++)
        {
            slopes[a] = information[(a * size)..((a + 1) * size)];
            factor.Whiten(slopes[a]);
        }

        double[] residuals = [.. score];
        factor.Whiten(residuals);
        return new(slopes, residuals);
    }
}
