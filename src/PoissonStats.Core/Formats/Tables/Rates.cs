using System.Text.RegularExpressions;
using PoissonStats.Common;
using PoissonStats.Data;

namespace PoissonStats.Formats.Tables;

/// <summary>Turns rates back into counts.</summary>
internal static partial class Rates
{
    /// <summary>2⁻²³, the relative spacing of float32, in which plotting programs hold their numbers.</summary>
    private const double Float32Step = 1.1920928955078125e-7;

    /// <summary>
    /// The most that the rounding of a bin's edges may move its counts, so that it never explains any fraction at all.
    /// </summary>
    private const double MaxEdgeRounding = 0.05;

    /// <summary>Whether a unit is per energy or wavelength, as counts/s/keV is.</summary>
    public static bool IsPerWidth(string? unit) => unit is not null && WidthUnit().IsMatch(unit);

    /// <summary>
    /// Multiplies values, model and errors by the exposure, and by the bin width if they are per width.
    /// </summary>
    public static CountData ToCounts(CountData rates, double exposure, bool perWidth)
    {
        if (perWidth && rates.Low is null)
        {
            throw new CountDataException(
                "MissingEdge",
                $"{rates.Place()}: the values are per unit of bin width, but the bins have no edges.",
                Remedy.GiveEdgesOrNoExposure
            );
        }

        double Width(int i) => perWidth ? rates.High![i] - rates.Low![i] : 1;
        double[]? Scale(double[]? values) => values?.Select((value, i) => value * Width(i) * exposure).ToArray();

        // A width is the difference of two float32 edges, so it is as uncertain as the edges are large.
        double EdgeRounding(double value, int i) =>
            perWidth ? Math.Min(MaxEdgeRounding, Float32Step * value * Math.Abs(rates.High![i]) / Width(i)) : 0;

        bool IsWhole(double value, int i) =>
            Math.Abs(value - Math.Round(value)) <= (2 * Float32Step * value) + EdgeRounding(value, i);

        double[] counts = Scale(rates.Counts)!;
        bool whole = counts.Select(IsWhole).All(isWhole => isWhole);
        var data = rates with
        {
            Counts = whole ? Array.ConvertAll(counts, Math.Round) : counts,
            Model = Scale(rates.Model),
            Error = Scale(rates.Error),
            Exposure = exposure,
        };
        DataChecks.RequireWellFormed(data);
        return data.WithWarning(Doubt(rates, exposure, whole));
    }

    private static string? Doubt(CountData rates, double exposure, bool givesWholeCounts)
    {
        if (exposure != 1 && DataChecks.HasWholeCounts(rates))
        {
            return Advice.After(
                "The values were whole numbers before the exposure multiplied them.",
                Remedy.OmitExposure
            );
        }

        if (givesWholeCounts)
        {
            return null;
        }

        return "The exposure does not give whole counts: it is not the exact exposure, or the values are rounded, "
            + "rebinned, averaged or background-subtracted. Poisson statistics will refuse them.";
    }

    [GeneratedRegex(
        @"\b([kMGT]?eV|Angstrom|A|AA|nm|Hz)\b|\u00C5|\u212B",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex WidthUnit();
}
