using PoissonStats.Data.Snapshots;
using PoissonStats.Fitting.Optimization;
using PoissonStats.Fitting.Parameters;
using PoissonStats.Likelihoods;
using PoissonStats.Models;
using PoissonStats.Models.Expressions;
using PoissonStats.Numerics;

namespace PoissonStats.Fitting;

/// <summary>
/// The statistic of datasets that share one vector of parameters. A joint fit has one for each data group.
/// </summary>
/// <param name="Name">The data group's name.</param>
/// <param name="Targets">Its datasets.</param>
/// <param name="Box">The limits of the parameters.</param>
/// <param name="Links">The parameters that are functions of others, each after those that it reads.</param>
/// <param name="Columns">The parameters by which derivatives are taken.</param>
internal sealed record FitProblem(
    string Name,
    FitTarget[] Targets,
    ParameterBox Box,
    IReadOnlyList<ParameterLink> Links,
    int[] Columns
) : IObjective
{
    /// <summary>The components of all its models, with their places in its vector of parameters.</summary>
    public List<ModelTerm> Terms =>
        [
            .. Targets
                .SelectMany(target => target.Parts)
                .SelectMany(part => part.Model.Terms, (part, term) => term with { First = part.FirstSlot + term.First })
                .Distinct(),
        ];

    public bool IsRugged => Array.Exists(Targets[0].Parts, part => part.Model.IsRugged);

    /// <summary>A barrier that <see cref="Evaluate"/> and <see cref="Hessian"/> add to the statistic.</summary>
    public ZeroWall? Wall { get; init; }

    /// <summary>A term that they add too, for the profile of a derived quantity.</summary>
    public Pull? Pull { get; init; }

    /// <summary>The problem that a snapshot's group describes, with derivatives by the given parameters.</summary>
    public static FitProblem Restore(ParameterPlan plan, GroupSnapshot group, int[] columns)
    {
        FitTarget Target(FittedInput input) => FitTarget.Of(Likelihood.Of(input), plan, group.Number, input.Number);

        return new(
            group.Name,
            Array.ConvertAll(group.Inputs, Target),
            ParameterBox.Of(plan.Definitions, group),
            plan.Links(group.Number),
            columns
        );
    }

    /// <summary>Sets the linked values, and returns the steps of the chain rule, last link first.</summary>
    public LinkStep[] ApplyLinks(double[] values)
    {
        if (Links.Count == 0)
        {
            return [];
        }

        foreach ((int slot, LinkExpression function) in Links)
        {
            values[slot] = function.Value(values);
        }

        LinkStep Step(ParameterLink link, int input) => new(link.Slot, input, link.Function.Slope(values, input));
        return [.. Links.Reverse().SelectMany(link => link.Function.Inputs, Step)];
    }

    /// <summary>Returns a dataset's model, then its derivative by each of <see cref="Columns"/>.</summary>
    public double[][] Fold(FitTarget target, double[] values)
    {
        values = [.. values];
        return target.Fold(values, Columns, ApplyLinks(values));
    }

    /// <summary>A dataset's model, without the cost of derivatives.</summary>
    public double[] Model(FitTarget target, double[] values)
    {
        values = [.. values];
        ApplyLinks(values);
        return target.Fold(values, [], [])[0];
    }

    /// <summary>The statistic, without the cost of derivatives; +∞ where the model is impossible.</summary>
    public double Value(double[] values)
    {
        values = [.. values];
        ApplyLinks(values);
        double Of(FitTarget target)
        {
            double[] model = target.Fold(values, [], [])[0];
            return IsForbidden(target, values, model) ? double.NaN : target.Likelihood.Value(model);
        }

        double statistic = LinksAreValid(values) ? Targets.Sum(Of) : double.NaN;
        return double.IsFinite(statistic) ? statistic : double.PositiveInfinity;
    }

    public FitPoint Evaluate(double[] values, FitPoint? near = null)
    {
        values = [.. values];
        LinkStep[] chain = ApplyLinks(values);
        if (!LinksAreValid(values))
        {
            return FitPoint.Impossible(values);
        }

        double statistic = 0;
        double[] gradient = new double[values.Length];
        double[,] information = new double[values.Length, values.Length];
        for (int t = 0; t < Targets.Length; t++)
        {
            FitTarget target = Targets[t];
            double[][] folded = target.FoldAndKeep(values, Columns, chain);
            if (IsForbidden(target, values, folded[0]))
            {
                return FitPoint.Impossible(values);
            }

            double[] slopes = new double[folded[0].Length];
            double[] weights = new double[slopes.Length];
            statistic += target.Likelihood.Evaluate(folded[0], slopes, weights);
            statistic += Wall?.Add(t, folded[0], slopes, weights) ?? 0;
            AddProducts(folded, weights, information);
            for (int c = 0; c < Columns.Length; c++)
            {
                gradient[Columns[c]] += Spans.Dot(slopes, folded[c + 1]);
            }
        }

        statistic += Pull?.Add(values, Columns, chain, gradient, information) ?? 0;
        bool finite = double.IsFinite(statistic + Columns.Sum(j => gradient[j] + information[j, j]));
        return finite ? new(values, statistic, gradient, information) : FitPoint.Impossible(values);
    }

    /// <remarks>The model's second derivatives come from differences of its first ones; the rest is exact.</remarks>
    public double[,] Hessian(FitPoint point)
    {
        double[,] hessian = new double[point.Values.Length, point.Values.Length];
        for (int t = 0; t < Targets.Length; t++)
        {
            FitTarget target = Targets[t];
            double[][] folded = Fold(target, point.Values);
            double[] slopes = new double[folded[0].Length];
            double[] curvatures = new double[slopes.Length];
            target.Likelihood.Evaluate(folded[0], slopes, curvatures, expected: false);
            Wall?.Add(t, folded[0], slopes, curvatures);
            AddProducts(folded, curvatures, hessian);
            foreach (int j in Columns.Where(j => point.Information[j, j] > 0))
            {
                double[] moved = [.. point.Values];
                double size = Math.Min(1e-5 / Math.Sqrt(point.Information[j, j]), 1e-6 * (Box.High[j] - Box.Low[j]));
                moved[j] += Math.Max(size, 1e-12 * Math.Abs(moved[j]));
                double[][] shifted = Fold(target, moved);
                for (int c = 0; c < Columns.Length; c++)
                {
                    double[] difference = Columnwise.Difference(shifted[c + 1], folded[c + 1]);
                    double change = Spans.Dot(slopes, difference) / (moved[j] - point.Values[j]);
                    hessian[j, Columns[c]] += change / 2;
                    hessian[Columns[c], j] += change / 2;
                }
            }
        }

        Pull?.Add(point.Values, Columns, ApplyLinks([.. point.Values]), new double[point.Values.Length], hessian);
        return hessian;
    }

    /// <summary>
    /// Whether a dataset's model may go below 0. That of a table of values may. Photons through a response may not,
    /// unless the limits of a continuum's norm were opened to that end.
    /// </summary>
    public bool MayBeNegative(FitTarget target)
    {
        bool IsOpened(int j) => Box.Definitions[j].Kind is ParameterKind.Norm or ParameterKind.Factor && Box.Low[j] < 0;

        return !target.Likelihood.IsPoisson && (target.Data.Response is null || Box.Where(IsOpened).Length > 0);
    }

    // A likelihood of counts refuses a negative model by itself. A bin that is negative even without the model's
    // negative parts comes from negative elements of the response, which no step could avoid.
    private bool IsForbidden(FitTarget target, double[] values, double[] model)
    {
        if (target.Likelihood.IsPoisson || target.Data.Response is null)
        {
            return false;
        }

        if (!Array.Exists(model, mean => mean < 0) || MayBeNegative(target))
        {
            return false;
        }

        double[] positive = target.Fold(Box.WithoutNegativeParts(values), [], [])[0];
        return model.Where((mean, i) => mean < 0 && positive[i] >= 0).Any();
    }

    private bool LinksAreValid(double[] values) => Links.All(link => Box.Allows(link.Slot, values[link.Slot]));

    private void AddProducts(double[][] folded, double[] weights, double[,] matrix)
    {
        for (int a = 0; a < Columns.Length; a++)
        {
            for (int b = 0; b <= a; b++)
            {
                matrix[Columns[a], Columns[b]] += Spans.Dot(weights, folded[a + 1], folded[b + 1]);
                matrix[Columns[b], Columns[a]] = matrix[Columns[a], Columns[b]];
            }
        }
    }
}
