using PoissonStats.Common;
using PoissonStats.Data;
using PoissonStats.Data.Snapshots;
using PoissonStats.Fitting.Optimization;
using PoissonStats.Fitting.Results;
using PoissonStats.Likelihoods;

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

    // A refit that moves by less than one error has not left W's valley.
    private const double SameValley = 1;

    // The least signal-to-noise ratio of a component whose shape the data hold.
    private const double Detected = 7;

    public static UnbiasedFit Of(CountFit fit, CancellationToken cancellation)
    {
        double[][] values = Array.ConvertAll(fit.Snapshot.Groups, group => group.Values);
        UnbiasedFit Own() => new(RestoredFit.Of(fit.Snapshot, cancellation), values, fit.FitStatistic, null);

        bool isDefaultW = fit is { FitStatistic: FitStatistic.WStat, Snapshot.Options.FitStatistic: null };
        if (!isDefaultW)
        {
            return Own();
        }

        IEnumerable<FittedInput> inputs = fit.Snapshot.Groups.SelectMany(group => group.Inputs);
        bool isSparse = inputs.Any(input => Likelihood.Of(input).Warning is not null);

        // Where W is sound, its own search has found the deepest minimum. Otherwise that may lie anywhere.
        Refit? refit = Refit.Of(fit.Snapshot, Shifted, cancellation);
        if (refit is not null && (isSparse || !Confirms(refit)))
        {
            refit = refit.Searched(cancellation);
        }

        if (refit is not { Best.Converged: true })
        {
            return Own();
        }

        UnbiasedFit Replaced(double[][] used, string cause) =>
            new(
                RestoredFit.Of(refit, cancellation),
                used,
                FitStatistic.ShiftedPoisson,
                Advice.After(cause, Remedy.AvoidWBias)
            );

        if (refit.Gain > Negligible)
        {
            string bias = Text.Invariant($"W is biased on these data, by up to {Math.Sqrt(refit.Gain):0.#} sigma");
            return Replaced(
                Array.ConvertAll(refit.Best.Groups, point => point.Values),
                $"{bias}, so the fluxes come from a refit and not from the fit's own values."
            );
        }

        return isSparse
            ? Replaced(values, "The background is too sparse for W, so the limits come from a refit.")
            : Own();
    }

    // Where a norm is near 0 the shape has little effect, and another shape may fit better with a larger norm.
    private static bool Confirms(Refit refit)
    {
        static bool IsDetected(FitProblem group, FitPoint best)
        {
            int[] norms = Array.FindAll(group.Columns, j => group.Box.Definitions[j].IsAmplitude);
            return norms.Length > 0 && Array.TrueForAll(norms, j => best.SignalToNoise(j) > Detected);
        }

        return refit.Gain < SameValley && !refit.Groups.Zip(refit.Best.Groups, IsDetected).Contains(false);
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
