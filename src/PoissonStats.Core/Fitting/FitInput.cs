using PoissonStats.Common;
using PoissonStats.Data;
using PoissonStats.Models;
using PoissonStats.Models.Additive;
using PoissonStats.Models.Expressions;
using PoissonStats.Models.Multiplicative;

namespace PoissonStats.Fitting;

/// <summary>Chooses a dataset's statistic, and checks that the model can be fitted to it.</summary>
internal static class FitInput
{
    public static FitTarget Prepare(CountData data, ModelExpression model, FitStatistic? asked)
    {
        DataChecks.RequireWellFormed(data);
        if (data.Origin?.MissingFiles is { Length: > 0 } missing)
        {
            throw new CountDataException(
                "MissingFile",
                $"{data.Place()}: the spectrum needs {string.Join(" and ", missing)}, which could not be found.",
                Remedy.SupplyCompanions
            );
        }

        FitStatistic statistic = asked
            ?? (
                data.Error is not null && !ErrorsRestateCounts(data) ? FitStatistic.Chi2
                : data.BackgroundCounts is not null ? FitStatistic.WStat
                : FitStatistic.CStat
            );
        data = statistic == FitStatistic.Chi2 ? ForChi2(data) : ForPoisson(data, statistic);
        var folding = new Folding(data, data.Channels?.GroupStart ?? Folding.Singly(data.Bins));
        model.Terms.ForEach(term => RequireAxis(data, folding, term.Component));
        double[] reach = statistic == FitStatistic.CStat ? folding.Reach() : [];
        for (int i = 0; i < reach.Length; i++)
        {
            if (reach[i] <= 0 && data.Counts[i] > 0)
            {
                throw new CountDataException(
                    "NoResponseInBin",
                    $"{data.Place(i)}: the bin holds {Plural.Of(data.Counts[i], "count")} where the response gives "
                        + $"none.",
                    Remedy.NarrowRange
                );
            }
        }

        return new(data, folding);
    }

    /// <summary>What the user should know of the way that a dataset enters the fit.</summary>
    public static IEnumerable<string> Warnings(FitTarget target, ModelExpression model)
    {
        CountData data = target.Data;
        bool usesAxis = model.Terms.Exists(term =>
            term.Component is not (TableTemplate or FlatDensity or ConstantFactor)
        );
        if (
            data.Response is null
            && (
                data.Origin?.Format.StartsWith("OGIP", StringComparison.Ordinal) == true
                || (usesAxis && data is { Exposure: not null, Unit: "keV" })
            )
        )
        {
            yield return "There is no response, so the model describes the counts on their own axis, "
                + "not photons in keV. Import the spectrum with its response.";
        }

        if (usesAxis && DataChecks.AxisWarning(data) is { } axis)
        {
            yield return axis;
        }

        if (data.Exposure is null && data.Origin?.Format.StartsWith("QDP", StringComparison.Ordinal) == true)
        {
            yield return Advice.After(
                "QDP values are mostly per keV, but a fit takes them as per bin, which distorts the model.",
                Remedy.ImportWithExposure
            );
        }

        if (data.Error is not null && ErrorsRestateCounts(data))
        {
            yield return Advice.After(
                "The errors are guessed from the counts, which biases a fit by χ².",
                Remedy.OmitStatistic
            );
        }

        if (target.Folding.StartsAtZero)
        {
            yield return "The response's first energy bin starts at 0, so only its upper half is used.";
        }

        if (
            data.BackgroundCounts is { } background
            && background.Count(b => b == 0) > 0.2 * data.Bins
            && target.NetCounts < 0.95 * data.TotalCounts
        )
        {
            yield return Advice.After(
                "Over a fifth of the background bins are empty, which biases a W fit.",
                Remedy.AvoidWBias
            );
        }
    }

    // Raw counts with errors of √y, or of 1 + √(y + ¾) after Gehrels (1986), to the digits that people save. Empty bins
    // may have any.
    private static bool ErrorsRestateCounts(CountData data)
    {
        bool AllAre(Func<double, double> rule) =>
            data
                .Counts.Zip(data.Error!)
                .All(bin => bin.First == 0 || Math.Abs(bin.Second - rule(bin.First)) <= 0.01 * bin.Second);
        return DataChecks.HasWholeCounts(data) && (AllAre(Math.Sqrt) || AllAre(y => 1 + Math.Sqrt(y + 0.75)));
    }

    private static CountData WithoutBackground(CountData data) =>
        data with
        {
            BackgroundCounts = null,
            BackgroundScale = null,
            Channels = data.Channels is null
                ? null
                : data.Channels with
                {
                    BackgroundCounts = null,
                    BackgroundScale = null,
                },
        };

    private static CountData ForPoisson(CountData data, FitStatistic statistic)
    {
        if (statistic == FitStatistic.CStat)
        {
            data = WithoutBackground(data);
        }
        else if (data.BackgroundCounts is null)
        {
            throw new CountDataException(
                "MissingBackground",
                $"{data.Place()}: WStat needs a background.",
                Remedy.GiveBackgroundOrOmitStatistic
            );
        }

        RequireCounts(data, data.Counts, "counts");
        RequireCounts(data, data.BackgroundCounts ?? [], "background counts");
        return data with { Error = null };
    }

    private static void RequireCounts(CountData data, double[] values, string what)
    {
        if (Array.FindIndex(values, value => !DataChecks.IsCount(value)) is >= 0 and int bin)
        {
            throw new CountDataException(
                values[bin] < 0 ? "NegativeCounts"
                    : values[bin] > DataChecks.MaxCounts ? "TooManyCounts"
                    : "FractionalCounts",
                $"{data.Place(bin)}: the {what} are {values[bin]}, but must be a whole number from 0 to "
                    + $"{DataChecks.MaxCounts:0e0}. Import raw counts, or fit values with errors by Chi2."
            );
        }
    }

    private static CountData ForChi2(CountData data)
    {
        double[] error = data.Error
            ?? throw new CountDataException(
                "MissingError",
                $"{data.Place()}: Chi2 needs an error for each bin, and errors guessed from the counts bias a fit.",
                Remedy.GiveErrorsOrOmitStatistic
            );
        if (data is { BackgroundCounts: { } background, BackgroundScale: { } scale })
        {
            RequireCounts(data, background, "background counts");
            double[] net = [.. data.Counts.Select((y, i) => y - (scale[i] * background[i]))];
            error = [.. error.Select((sigma, i) => Math.Sqrt((sigma * sigma) + (scale[i] * scale[i] * background[i])))];
            data = WithoutBackground(data) with { Counts = net, Error = error };
        }

        return Array.IndexOf(error, 0) is >= 0 and int bin
            ? throw new CountDataException(
                "ZeroError",
                $"{data.Place(bin)}: the error is 0, which gives the bin infinite weight.",
                Remedy.DropBinOrFitCounts
            )
            : data;
    }

    private static void RequireAxis(CountData data, Folding folding, Component component)
    {
        if (component is TableTemplate)
        {
            if (data.Response is not null || (data.Channels is null ? data.Model : data.Channels.Model) is null)
            {
                throw new CountDataException(
                    "MissingTemplate",
                    $"{data.Place()}: 'template' needs a table with a Model column and no response."
                );
            }
        }
        else if (!component.IsFactor && folding.Axis.Finest <= 0)
        {
            throw new CountDataException(
                "ZeroWidthBin",
                $"{data.Place()}: a bin has no width to integrate '{component.Name}' over. Give Low below High."
            );
        }
        else if (component.NeedsPositiveAxis && folding.Rows.Any(row => row.Low <= 0))
        {
            throw new CountDataException(
                "NonPositiveAxis",
                $"{data.Place()}: '{component.Name}' is defined only above 0, "
                    + $"but the bins start at {folding.Axis.Low}.",
                Remedy.RangeAboveZero
            );
        }
        else if (
            component is PhotoelectricAbsorption
            && data.Response is null
            && (data.Low is null || !"keV".Equals(data.Unit ?? "keV", StringComparison.OrdinalIgnoreCase))
        )
        {
            throw new CountDataException(
                "NotEnergy",
                $"{data.Place()}: 'wabs' needs energies. Give a response, or bin edges in keV."
            );
        }
    }
}
