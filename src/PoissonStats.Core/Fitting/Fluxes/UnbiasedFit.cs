using PoissonStats.Common;
using PoissonStats.Data;
using PoissonStats.Data.Snapshots;
using PoissonStats.Fitting.Results;

namespace PoissonStats.Fitting.Fluxes;

/// <summary>
/// The fit from which fluxes are taken. On a sparse background W can put a flux many errors too low, so where W was
/// only the default, the shifted Poisson statistic takes its place as far as is needed.
/// </summary>
/// <param name="Fit">The fit whose profiles give the limits.</param>
/// <param name="Values">Each group's values, which give the fluxes.</param>
/// <param name="Statistic">The statistic of the profiles.</param>
/// <param name="Warning">What was changed.</param>
internal sealed record UnbiasedFit(RestoredFit Fit, double[][] Values, FitStatistic Statistic, string? Warning)
{
    // The square of the largest shift, in errors, that any derived quantity is left with.
    private const double Negligible = 0.25;

    public static UnbiasedFit Of(CountFit fit, CancellationToken cancellation)
    {
        double[][] values = Array.ConvertAll(fit.Snapshot.Groups, group => group.Values);
        UnbiasedFit Own() => new(RestoredFit.Of(fit.Snapshot, cancellation), values, fit.FitStatistic, null);

        bool isDefaultW = fit is { FitStatistic: FitStatistic.WStat, Snapshot.Options.FitStatistic: null };
        if (
            !isDefaultW
            || Refit.Of(fit.Snapshot, Shifted, cancellation, searchesIfLoose: true) is not { Converged: true } refit
        )
        {
            return Own();
        }

        UnbiasedFit Replaced(double[][] used, string cause) =>
            new(
                RestoredFit.Of(fit.Snapshot, refit, cancellation),
                used,
                FitStatistic.ShiftedPoisson,
                Advice.After(cause, Remedy.AvoidWBias)
            );

        if (refit.Gain > Negligible)
        {
            string bias = Text.Invariant($"W is biased on these data, by up to {Math.Sqrt(refit.Gain):0.#} sigma");
            return Replaced(
                refit.Values,
                $"{bias}, so the fluxes come from a refit and not from the fit's own values."
            );
        }

        UnbiasedFit own = Own();
        bool isSparse = own.Fit.Joint.Groups.Any(group =>
            group.Targets.Any(target => target.Likelihood.Warning is not null)
        );
        return isSparse
            ? Replaced(values, "The background is too sparse for W, so the limits come from a refit.")
            : own;
    }

    private static FittedInput Shifted(FittedInput input) =>
        input.Statistic == FitStatistic.WStat
            ? input with
            {
                Data = input.Data.OnChannels() with { Error = null },
                Statistic = FitStatistic.ShiftedPoisson,
            }
            : input;
}
