using PoissonStats.Common;
using PoissonStats.Data;

namespace PoissonStats.Formats.Ogip;

/// <summary>
/// Gaussian errors, for a spectrum that is not raw counts. STAT_ERR beside raw counts only restates them.
/// </summary>
internal static class SpectrumErrors
{
    public static double[]? Read(
        OgipSpectrum spectrum,
        double[] counts,
        double exposure,
        Predicate<int> inUse,
        List<string> warnings
    )
    {
        double[] systematic = spectrum.PerChannel("SYS_ERR") ?? spectrum.Repeat(0);
        bool whole = AreCounts(counts, inUse);
        if (whole && !spectrum.IsNet)
        {
            if (systematic.Where((_, i) => inUse(i)).Any(fraction => fraction > 0))
            {
                warnings.Add(Advice.After("SYS_ERR is not applied to Poisson counts.", Remedy.AllowForScatter));
            }

            return null;
        }

        if (spectrum.Unit.Table.Find("STAT_ERR") is null)
        {
            warnings.Add(
                "The values are not raw counts and have no STAT_ERR, so no statistic suits them. "
                    + "Import the total spectrum with its background."
            );
            return null;
        }

        if (whole)
        {
            warnings.Add(
                "The spectrum is marked NET: though its values are whole, "
                    + "judge them by their errors and not as Poisson counts."
            );
        }

        double[] statistical = spectrum.InCounts("STAT_ERR", exposure, inUse);
        return [.. statistical.Select((error, i) => double.Hypot(error, systematic[i] * counts[i]))];
    }

    public static bool AreCounts(double[] values, Predicate<int> inUse) =>
        values.Where((_, i) => inUse(i)).All(DataChecks.IsCount);
}
