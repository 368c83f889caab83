using System.Numerics;
using System.Runtime.CompilerServices;
using PoissonStats.Common;
using PoissonStats.Numerics;

namespace PoissonStats.Data;

/// <summary>The conditions that data must meet, each with the error that names the bin at fault.</summary>
internal static class DataChecks
{
    /// <summary>
    /// The most counts, observed or predicted, in one bin: doubles hold every whole number up to here.
    /// </summary>
    public const double MaxCounts = 1e15;

    public static void RequireWellFormed(CountData data)
    {
        if (data.Bins == 0)
        {
            throw new CountDataException("NoBins", $"{data.Place()}: there are no bins.");
        }

        RequireColumn(data, "Counts", data.Counts);
        RequireColumn(data, "Model", data.Model);
        RequireColumn(data, "Error", data.Error);
        RequireColumn(data, "Low", data.Low);
        RequireColumn(data, "High", data.High);
        RequireColumn(data, "BackgroundCounts", data.BackgroundCounts);
        RequireColumn(data, "BackgroundScale", data.BackgroundScale);
        if ((data.BackgroundCounts is null) != (data.BackgroundScale is null))
        {
            throw new CountDataException(
                "IncompleteBackground",
                $"{data.Place()}: a background needs both BackgroundCounts and BackgroundScale."
            );
        }

        if ((data.Low is null) != (data.High is null))
        {
            throw new CountDataException("MissingEdge", $"{data.Place()}: bin edges need both Low and High.");
        }

        for (int i = 0; data.Low is not null && data.High is not null && i < data.Bins; i++)
        {
            if (data.Low[i] > data.High[i])
            {
                throw new CountDataException(
                    "ReversedEdges",
                    $"{data.Place(i)}: Low ({data.Low[i]}) is above High ({data.High[i]})."
                );
            }
        }

        int negative = data.Error is null ? -1 : Array.FindIndex(data.Error, error => error < 0);
        if (negative >= 0)
        {
            throw new CountDataException(
                "NegativeError",
                $"{data.Place(negative)}: the error is negative ({data.Error![negative]})."
            );
        }
    }

    public static bool IsCount(double value) => value is >= 0 and <= MaxCounts && value == Math.Floor(value);

    public static bool HasWholeCounts(CountData data) => Array.TrueForAll(data.Counts, IsCount);

    public static double[] RequireModel(CountData data) =>
        data.Model
        ?? throw new CountDataException(
            "MissingModel",
            $"{data.Place()}: there is no model to compare the counts "
                + $"with{(data.Origin?.Ignored is { } columns ? $" (the ignored columns are {columns})" : "")}.",
            data.Origin?.Ignored is null ? Remedy.GiveModel : Remedy.NameModelColumn
        );

    /// <summary>
    /// For work that needs an axis, on a table whose edges may lie in columns that were not recognised.
    /// </summary>
    public static string? AxisWarning(CountData data) =>
        data is { Low: null, Origin.Ignored: { } columns }
            ? $"There are no bin edges, so the axis is the bin number. "
                + $"If they are among the ignored columns ({columns}), name them Low and High."
            : null;

    /// <summary>Returns the model, once the counts are whole and it could have produced them.</summary>
    public static double[] RequirePoisson(CountData data)
    {
        double[] model = RequireModel(data);
        for (int i = PlainlyPoisson(data.Counts, model); i < model.Length; i++)
        {
            double y = data.Counts[i],
                mean = model[i];
            if (!IsCount(y) || !(mean is > 0 and <= MaxCounts || (mean == 0 && y == 0)))
            {
                throw NotPoisson(data, i, y, mean);
            }
        }

        return model;
    }

    /// <summary>
    /// As <see cref="RequirePoisson"/> for data with a background, which can explain counts where the model is 0.
    /// </summary>
    public static double[] RequirePoissonWithBackground(CountData data)
    {
        double[] model = RequireModel(data);
        for (int i = 0; i < model.Length; i++)
        {
            double y = data.Counts[i],
                background = data.BackgroundCounts![i],
                scale = data.BackgroundScale![i];
            if (!IsCount(y) || model[i] is not (>= 0 and <= MaxCounts))
            {
                throw NotPoisson(data, i, y, model[i]);
            }

            if (!IsCount(background) || !(scale > 0))
            {
                throw new CountDataException(
                    "BadBackground",
                    $"{data.Place(i)}: the background must be whole counts ({background}) with a scale above 0 "
                        + $"({scale}).",
                    Remedy.DropBackground
                );
            }
        }

        return model;
    }

    /// <summary>Returns ν = N − m, which must be at least 1.</summary>
    public static int DegreesOfFreedom(CountData data, int bins, int freeParameters)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(freeParameters);
        return bins > freeParameters
            ? bins - freeParameters
            : throw new CountDataException(
                "TooManyParameters",
                $"{data.Place()}: {Plural.Of(freeParameters, "free parameter leaves", "free parameters leave")} no "
                    + $"degree of freedom in {Plural.Of(bins, "usable bin")}. Fit fewer parameters, or use more bins."
            );
    }

    // How many bins at the start pass the test of RequirePoisson, in whole vectors.
    [MethodImpl(Jit.Kernel)]
    private static int PlainlyPoisson(double[] counts, double[] model)
    {
        ReadOnlySpan<Vector<double>> ys = Spans.Vectors(counts),
            means = Spans.Vectors(model)[..ys.Length];
        Vector<double> zero = Vector<double>.Zero,
            most = new(MaxCounts);
        int done = 0;
        for (; done < ys.Length; done++)
        {
            Vector<double> y = ys[done],
                mean = means[done];
            Vector<long> isCount = Vector.Equals(y, Vector.Floor(Vector.Abs(y))) & Vector.LessThanOrEqual(y, most);
            Vector<long> isPossible =
                Vector.GreaterThan(mean, zero) | (Vector.Equals(mean, zero) & Vector.Equals(y, zero));
            if (!Vector.EqualsAll(isCount & isPossible & Vector.LessThanOrEqual(mean, most), Vector<long>.AllBitsSet))
            {
                break;
            }
        }

        return done * Vector<double>.Count;
    }

    private static CountDataException NotPoisson(CountData data, int bin, double y, double mean)
    {
        string remedy =
            data.Fit?.Statistic == FitStatistic.Chi2
                ? Advice.After(
                    "This test needs raw counts, but these are values with errors, fitted by χ².",
                    Remedy.JudgeChi2Fit
                )
                : Advice.After("Poisson statistics need raw counts.", Remedy.ConvertRatesOrUseErrors);
        string place = data.Place(bin);
        return (y, mean) switch
        {
            _ when !double.IsFinite(y) || !double.IsFinite(mean) => new(
                "NotANumber",
                $"{place}: counts ({y}) and model ({mean}) must be finite numbers."
            ),
            (< 0, _) => new("NegativeCounts", $"{place}: the counts are negative ({y}). {remedy}"),
            (> MaxCounts, _) or (_, > MaxCounts) => new(
                "TooManyCounts",
                $"{place}: counts ({y}) and model ({mean}) may be at most {MaxCounts:0e0}."
            ),
            _ when !IsCount(y) => new(
                "FractionalCounts",
                $"{place}: the counts are not a whole number ({y}). {remedy}"
            ),
            (_, < 0) => new(
                "NegativeModel",
                $"{place}: the model is negative ({mean}). Constrain the fit so that it cannot be."
            ),
            _ => new(
                "ZeroModel",
                $"{place}: the model is 0 under {Plural.Of(y, "count")}, which it cannot have produced. "
                    + $"Add a background to the model, or leave the bin out."
            ),
        };
    }

    private static void RequireColumn(CountData data, string name, double[]? values)
    {
        if (values is null)
        {
            return;
        }

        if (values.Length != data.Bins)
        {
            throw new CountDataException(
                "UnequalLengths",
                $"{data.Place()}: {name} has {Plural.Of(values.Length, "value")}, but Counts has {data.Bins}. "
                    + $"Give one for each bin."
            );
        }

        if (Spans.IndexOfNonFinite(values) is >= 0 and int bin)
        {
            throw new CountDataException(
                "NotANumber",
                $"{data.Place(bin)}: {name} is {values[bin]}. Give a finite number, or leave the bin out."
            );
        }
    }
}
