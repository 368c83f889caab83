using PoissonStats.Common;
using PoissonStats.Data;
using PoissonStats.Fitting.Optimization;
using PoissonStats.Fitting.Results;
using PoissonStats.Goodness.Cash;
using PoissonStats.Likelihoods;
using PoissonStats.Numerics;

namespace PoissonStats.Goodness.Combined;

/// <summary>
/// A dataset whose model is only a column of numbers. The Legendre rule stands in for the fit's slopes.
/// </summary>
internal static class JudgedTable
{
    public static JudgedModel Of(CountData data, CombinedOptions options, List<string> caveats)
    {
        DataChecks.RequireModel(data);
        return JudgedForm.IsCounts(data) ? OfCounts(data, options, caveats) : OfValues(data, options.FreeParameters);
    }

    private static JudgedModel OfCounts(CountData data, CombinedOptions options, List<string> caveats)
    {
        CountLikelihood.Of(data).RequireModel();
        bool onChannels =
            data.Channels?.Model is not null && JudgedForm.TakesChannels(data, options.SystematicFraction);
        CountData judged = (onChannels ? data.OnChannels() : data) with { Error = null };
        if (Ungrouping.IsNeeded(judged))
        {
            caveats.Add(CashCaveats.ChosenGroups);
        }

        CountLikelihood likelihood = CountLikelihood.Of(judged);
        double[] model = likelihood.RequireModel();
        double[][] basis = FitGradient.Of(judged, options.FreeParameters);
        double[][] slopes = Array.ConvertAll(basis, x => Columnwise.Product(x, model));

        // Where W is biased, a model at its optimum and not at the unbiased optimum need not be of the wrong kind.
        bool mayBeBiased = slopes.Length > 0 && likelihood.Warning is not null && IsAtOptimum(likelihood, model, basis);
        if (mayBeBiased)
        {
            caveats.Add(
                Advice.After(
                    "The background is sparse, so a model that was fitted by W is biased, "
                        + "and a table cannot be refitted to undo that.",
                    Remedy.FitTheSpectrum
                )
            );
        }

        return new(likelihood, model, slopes, data.Fit?.FreeParameters ?? options.FreeParameters)
        {
            IsTakenOnTrust = !mayBeBiased,
        };
    }

    private static bool IsAtOptimum(CountLikelihood likelihood, double[] model, double[][] basis)
    {
        var fit = new LogLinearFit(model, basis);
        fit.Fit(likelihood);
        return Tails.Chi2Upper(likelihood.Value(model) - fit.Statistic, basis.Length).Value > 0.01;
    }

    private static JudgedModel OfValues(CountData data, int freeParameters)
    {
        var likelihood = (Chi2Likelihood)LikelihoodChoice.For(data, FitStatistic.Chi2);
        var judged = new JudgedModel(likelihood, data.Model!, [], freeParameters) { IsTakenOnTrust = true };
        double[] errors = likelihood.Data.Error!;
        double[] unit = judged.IsPositive ? judged.Model : errors;
        double[] information = Columnwise.Square(Columnwise.Ratio(unit, errors));
        double[][] basis = FitGradient.Of(data with { Model = information, Fit = null }, freeParameters);
        return judged with { Slopes = Array.ConvertAll(basis, x => Columnwise.Product(x, unit)) };
    }
}
