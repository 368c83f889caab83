using PoissonStats.Fitting.Optimization;
using PoissonStats.Fitting.Parameters;
using PoissonStats.Models.Expressions;
using PoissonStats.Numerics;

namespace PoissonStats.Fitting;

/// <summary>The statistic of one data group, whose datasets share all parameters.</summary>
internal sealed record GroupObjective(
    string Name,
    FitTarget[] Targets,
    ModelExpression Model,
    ParameterBox Box,
    IReadOnlyList<(int Slot, LinkExpression Function)> Links,
    int[] Columns
) : IObjective
{
    /// <summary>Sets the linked values, and returns the steps of the chain rule, last link first.</summary>
    public (int Linked, int Input, double Slope)[] ApplyLinks(double[] values)
    {
        foreach ((int slot, LinkExpression function) in Links)
        {
            values[slot] = function.Value(values);
        }

        return Links.Count == 0
            ? []
            :
            [
                .. Links
                    .Reverse()
                    .SelectMany(link =>
                        link.Function.Inputs.Select(input => (link.Slot, input, link.Function.Slope(values, input)))
                    ),
            ];
    }

    /// <summary>Returns a dataset's model, then its derivative by each of <see cref="Columns"/>.</summary>
    public double[][] Fold(FitTarget target, double[] values)
    {
        values = [.. values];
        return target.Fold(Model, values, Columns, ApplyLinks(values));
    }

    public FitPoint Evaluate(double[] values, FitPoint? near = null)
    {
        values = [.. values];
        var chain = ApplyLinks(values);
        if (
            Links.Any(link =>
                Box.Clamp(link.Slot, values[link.Slot]) != values[link.Slot]
                || !Box.Specs[link.Slot].IsDefinedAt(values[link.Slot])
            )
        )
        {
            return FitPoint.Impossible(values);
        }

        double statistic = 0;
        double[] gradient = new double[values.Length];
        double[,] information = new double[values.Length, values.Length];
        foreach (FitTarget target in Targets)
        {
            double[][] folded = target.Fold(Model, values, Columns, chain);
            var (part, slopes, weights) = target.At(folded[0]);
            statistic += part;
            AddProducts(folded, weights, information);
            for (int c = 0; c < Columns.Length; c++)
            {
                gradient[Columns[c]] += Spans.Dot(slopes, folded[c + 1]);
            }
        }

        return double.IsFinite(statistic + Columns.Sum(j => gradient[j] + information[j, j]))
            ? new(values, statistic, gradient, information)
            : FitPoint.Impossible(values);
    }

    /// <remarks>
    /// The model's second derivatives come from differences of its exact first ones; the rest is exact.
    /// </remarks>
    public double[,] Hessian(FitPoint point)
    {
        double[,] hessian = new double[point.Values.Length, point.Values.Length];
        foreach (FitTarget target in Targets)
        {
            double[][] folded = Fold(target, point.Values);
            var (_, slopes, curvatures) = target.At(folded[0], expected: false);
            AddProducts(folded, curvatures, hessian);
            foreach (int j in Columns.Where(j => point.Information[j, j] > 0))
            {
                double[] moved = [.. point.Values];
                double size = Math.Min(1e-5 / Math.Sqrt(point.Information[j, j]), 1e-6 * (Box.High[j] - Box.Low[j]));
                moved[j] += Math.Max(size, 1e-12 * Math.Abs(moved[j]));
                double[][] shifted = Fold(target, moved);
                for (int c = 0; c < Columns.Length; c++)
                {
                    Spans.AddScaled(shifted[c + 1], -1, folded[c + 1]);
                    double change = Spans.Dot(slopes, shifted[c + 1]) / (moved[j] - point.Values[j]);
                    hessian[j, Columns[c]] += change / 2;
                    hessian[Columns[c], j] += change / 2;
                }
            }
        }

        return hessian;
    }

    private void AddProducts(double[][] folded, double[] weights, double[,] matrix)
    {
        for (int a = 0; a < Columns.Length; a++)
        {
            for (int b = 0; b <= a; b++)
            {
                matrix[Columns[b], Columns[a]] = matrix[Columns[a], Columns[b]] += Spans.Dot(
                    weights,
                    folded[a + 1],
                    folded[b + 1]
                );
            }
        }
    }
}
