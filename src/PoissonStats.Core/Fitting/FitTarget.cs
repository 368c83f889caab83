using PoissonStats.Data;
using PoissonStats.Data.Binning;
using PoissonStats.Fitting.Backgrounds;
using PoissonStats.Fitting.Parameters;
using PoissonStats.Likelihoods;
using PoissonStats.Models;
using PoissonStats.Models.Expressions;
using PoissonStats.Numerics;

namespace PoissonStats.Fitting;

/// <summary>One dataset as a fit sees it.</summary>
/// <param name="Likelihood">Its statistic.</param>
/// <param name="Parts">The models whose folded counts add up to its mean. The source's is first, if it has one.</param>
/// <param name="Regroup">Groups to sum after folding, so that draws with their own grouping share one matrix.</param>
internal sealed record FitTarget(Likelihood Likelihood, FoldedModel[] Parts, int[]? Regroup = null)
{
    private KeptFold? kept;

    public FitTarget(Likelihood likelihood, ModelExpression model)
        : this(likelihood, [new FoldedModel(model, new Folding(likelihood.Data))]) { }

    /// <summary>The place of its spectrum in the group.</summary>
    public int Number { get; init; }

    public CountData Data => Likelihood.Data;

    public Folding Folding => Parts[0].Folding;

    /// <summary>A spectrum of a group, or one region of it, with the models that the plan gives it.</summary>
    public static FitTarget Of(Likelihood likelihood, ParameterPlan plan, int group, int number)
    {
        CountData data = likelihood.Data;
        OwnSlot[] own = plan.OwnSlots(group, number);
        List<FoldedModel> parts = data.Region is { IsBackground: true } ? [] : [new(plan.Model, new(data))];
        if (plan.Rules.Model.Background is { } background)
        {
            parts.Add(new(background, BackgroundSetup.FoldingOf(data), plan.Model.Parameters.Length));
        }

        return new(likelihood, [.. parts.Select(part => part with { Own = own })]) { Number = number };
    }

    public static AxisRange Axis(IEnumerable<FitTarget> targets) =>
        targets.Select(target => target.Folding.Axis).Aggregate((a, b) => a.Union(b));

    /// <summary>The range that data cover, but from the first centre above 0 if they start at or below it.</summary>
    public static (double Low, double High) PositiveSpan(IEnumerable<Folding> foldings)
    {
        static (double Low, double High) Of(Folding folding) =>
            (
                folding.Axis.Low > 0 ? folding.Axis.Low : folding.Centers.FirstOrDefault(center => center > 0, 1),
                folding.Axis.High
            );

        (double Low, double High)[] spans = [.. foldings.Select(Of)];
        return (spans.Min(span => span.Low), spans.Max(span => span.High));
    }

    /// <summary>
    /// Returns the model in each bin, then its derivative by each of the given parameters. They must not be changed.
    /// </summary>
    public double[][] Fold(double[] values, int[] columns, LinkStep[] chain)
    {
        if (kept is { } known && known.Serves(this, values, columns, chain))
        {
            return known.Folded[..(columns.Length + 1)];
        }

        double[][] sum = Parts[0].Fold(values, columns, chain);
        foreach (FoldedModel part in Parts.AsSpan(1))
        {
            double[][] added = part.Fold(values, columns, chain);
            for (int c = 0; c < sum.Length; c++)
            {
                Spans.AddScaled(sum[c], 1, added[c]);
            }
        }

        return Regroup is null ? sum : Array.ConvertAll(sum, column => Grouping.Sum(column, Regroup));
    }

    /// <summary>
    /// Folds, and remembers the result: at a fit's last point, its covariance, warnings and result all ask again.
    /// </summary>
    public double[][] FoldAndKeep(double[] values, int[] columns, LinkStep[] chain)
    {
        double[][] folded = Fold(values, columns, chain);
        kept = new(Parts, Regroup, [.. values], columns, chain, folded);
        return folded;
    }

    /// <summary>The same dataset as counts, with a bin for each channel.</summary>
    public FitTarget OnChannels() =>
        Data.IsGrouped()
            ? this with
            {
                Likelihood = CountLikelihood.Of(Data.OnChannels()),
                Parts = Array.ConvertAll(Parts, part => part with { Folding = part.Folding.OnChannels() }),
                Regroup = null,
            }
            : this;

    // A copy of a target inherits this, and may have other parts or groups.
    private sealed record KeptFold(
        FoldedModel[] Parts,
        int[]? Regroup,
        double[] Values,
        int[] Columns,
        LinkStep[] Chain,
        double[][] Folded
    )
    {
        public bool Serves(FitTarget target, double[] values, int[] columns, LinkStep[] chain) =>
            Parts == target.Parts
            && Regroup == target.Regroup
            && Values.AsSpan().SequenceEqual(values)
            && Columns.AsSpan().StartsWith(columns)
            && Chain.AsSpan().SequenceEqual(chain);
    }
}
