using PoissonStats.Common;
using PoissonStats.Data;
using PoissonStats.Data.Snapshots;
using PoissonStats.Fitting.Parameters;
using PoissonStats.Fitting.Results;
using PoissonStats.Models;
using static PoissonStats.Common.Text;

namespace PoissonStats.Goodness.Combined;

/// <summary>
/// A verdict is on the refitted model. Where the user's own values are far from it, they must be told.
/// </summary>
internal static class RefitWarnings
{
    public static IEnumerable<string> Of(FitSnapshot fit, Refit refit)
    {
        string? unfinished = refit.Best.Converged
            ? null
            : Advice.After(
                "The refit that is judged reached no clear minimum, as when a line of negative norm presses the model "
                    + "to 0, so the p-value is approximate.",
                Remedy.KeepModelPositive
            );
        return new[] { fit.Warning, unfinished, OfMove(fit, refit) }.OfType<string>();
    }

    private static string? OfMove(FitSnapshot fit, Refit refit)
    {
        int parameters = fit.Groups.Sum(group => group.Fitted.Length - fit.Globals.Length) + fit.Globals.Length;

        // A gain of 1 is a move by one standard error. Two unbiased fits differ by far less than that in each
        // parameter.
        if (parameters == 0 || !(refit.Gain > 1 + (parameters / 3.0)))
        {
            return null;
        }

        double Move((int Group, int Slot) at)
        {
            GroupSnapshot group = fit.Groups[at.Group];
            return Math.Abs(refit.ValuesOf(at.Group)[at.Slot] - group.Values[at.Slot])
                / (group.Error(at.Slot) ?? double.MaxValue);
        }

        var plan = ParameterPlan.Of(fit);
        (int g, int slot) = fit
            .Groups.SelectMany((group, g) => group.Fitted.Select(slot => (Group: g, Slot: slot)))
            .OrderBy(at => plan.Definitions[at.Slot].Kind == ParameterKind.Norm)
            .ThenByDescending(Move)
            .First();
        bool onlyByW = fit
            .Groups.SelectMany(group => group.Inputs)
            .All(input => input.Statistic != FitStatistic.Chi2 && !input.Data.IsGrouped());
        string moved = Invariant(
            $"{plan.Names[slot]} from {fit.Groups[g].Values[slot]:G3} to {refit.ValuesOf(g)[slot]:G3}"
        );
        return Advice.After(
            $"The verdict is on the model after an unbiased refit, which moves {moved}: the fit's own values are off.",
            onlyByW ? Remedy.AvoidWBias : Remedy.FitChannels
        );
    }
}
