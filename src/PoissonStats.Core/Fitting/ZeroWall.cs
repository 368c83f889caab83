namespace PoissonStats.Fitting;

/// <summary>
/// A barrier before the bins in which a line or a polynomial takes the model to 0. Steps that meet the wall itself can
/// only shrink; with the barrier they slide along it, and as the barrier weakens they reach the minimum on the wall.
/// </summary>
/// <param name="Scales">For each dataset, the model without its negative parts.</param>
/// <param name="Strength">The ε of 2ε(x − 1 − ln x), which is added where x = model/scale is below 1.</param>
internal sealed record ZeroWall(double[][] Scales, double Strength)
{
    /// <summary>The wall, if in some bin the negative parts leave less than a share of the rest.</summary>
    public static ZeroWall? Near(FitProblem problem, double[] values, double share)
    {
        double[] positive = problem.Box.WithoutNegativeParts(values);
        if (positive.AsSpan().SequenceEqual(values))
        {
            return null;
        }

        double[] Scale(FitTarget target) =>
            problem.MayBeNegative(target) ? new double[target.Data.Bins] : problem.Model(target, positive);
        bool IsNear(FitTarget target, double[] scale) =>
            problem.Model(target, values).Where((mean, i) => scale[i] > 0 && mean < share * scale[i]).Any();

        double[][] scales = Array.ConvertAll(problem.Targets, Scale);
        return problem.Targets.Zip(scales, IsNear).Contains(true) ? new(scales, 0) : null;
    }

    /// <summary>Returns the barrier's value, and adds half its slope and curvature to those of the statistic.</summary>
    public double Add(int target, double[] model, double[] slopes, double[] curvatures)
    {
        double[] scale = Scales[target];
        double sum = 0;
        for (int i = 0; i < model.Length; i++)
        {
            if (scale[i] > 1e-100 && model[i] < scale[i])
            {
                double x = model[i] / scale[i];
                sum += 2 * Strength * (x - 1 - Math.Log(x));
                slopes[i] += Strength * (x - 1) / model[i];
                curvatures[i] += Strength / (model[i] * model[i]);
            }
        }

        return sum;
    }
}
