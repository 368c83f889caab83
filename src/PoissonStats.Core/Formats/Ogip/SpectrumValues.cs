using System.Text.RegularExpressions;
using PoissonStats.Common;
using PoissonStats.Data;
using PoissonStats.Numerics;

namespace PoissonStats.Formats.Ogip;

/// <summary>What a source or background spectrum measured in each channel, in counts.</summary>
/// <param name="Counts">Raw counts, or else values.</param>
/// <param name="Error">The statistical errors of values; null for raw counts, and for values that have none.</param>
/// <param name="Systematic">SYS_ERR times the values, if there is any.</param>
internal sealed partial record SpectrumValues(double[] Counts, double[]? Error = null, double[]? Systematic = null)
{
    /// <summary>Enough for an exposure or a rate that was written with five digits.</summary>
    private const double RateRounding = 1e-4;

    /// <summary>Whether these are Poisson counts.</summary>
    public bool IsRaw { get; init; }

    /// <summary>Errors beside whole counts make them values, unless they restate the counts or POISSERR is T.</summary>
    public static SpectrumValues Read(OgipSpectrum spectrum, double[] exposure, Predicate<int> inUse)
    {
        double[] values = spectrum.InCounts(spectrum.ValueName, exposure, inUse);
        double[]? systematic = SystematicErrors(spectrum, values);
        double[]? whole = spectrum.IsNet ? null : AsWhole(values, inUse, spectrum.IsRate ? RateRounding : 0);
        if (whole is not null && spectrum.IsPoisson)
        {
            return new(whole, null, systematic) { IsRaw = true };
        }

        double[]? error = spectrum.HasErrors ? spectrum.InCounts("STAT_ERR", exposure, inUse) : null;
        int[] used = error is null ? [] : [.. Enumerable.Range(0, spectrum.Length).Where(i => inUse(i))];
        if (whole is not null && (error is null || SayNothingNew(error, whole, used)))
        {
            return new(whole, null, systematic) { IsRaw = true };
        }

        int negative = Array.FindIndex(used, i => error?[i] < 0);
        if (negative >= 0)
        {
            throw new CountDataException(
                "NegativeError",
                $"{spectrum.Place}: STAT_ERR is negative in entry {used[negative] + 1}. "
                    + $"Flag the channel as bad in QUALITY."
            );
        }

        return new(values, error, systematic);
    }

    /// <summary>The values as a source's, with what a user should know of them.</summary>
    public SpectrumValues AsSource(OgipSpectrum spectrum, List<string> warnings)
    {
        CheckUnit(spectrum, warnings);
        if (IsRaw && Systematic is not null)
        {
            warnings.Add(Advice.After("SYS_ERR is not applied to Poisson counts.", Remedy.AllowForScatter));
        }
        else if (!IsRaw && Error is null)
        {
            warnings.Add(
                "The values are not raw counts and have no STAT_ERR, so no statistic suits them. "
                    + "Import the total spectrum with its background."
            );
        }
        else if (!IsRaw && Array.TrueForAll(Counts, DataChecks.IsCount))
        {
            string mark = spectrum.IsNet ? "is marked NET" : "has errors of its own";
            warnings.Add(
                $"The spectrum {mark}: though its values are whole, "
                    + "judge them by their errors and not as Poisson counts."
            );
        }

        return Error is null ? this with { Systematic = null } : this;
    }

    /// <summary>The values as a background's, which has errors unless it is raw counts.</summary>
    public SpectrumValues AsBackground(OgipSpectrum spectrum, List<string> warnings)
    {
        CheckUnit(spectrum, warnings);
        if (IsRaw && Systematic is not null)
        {
            warnings.Add("The background's SYS_ERR is not applied to Poisson counts.");
            return this with { Systematic = null };
        }

        if (IsRaw || Error is not null)
        {
            return this;
        }

        const string Cause = "The background is not raw counts and has no STAT_ERR";
        if (spectrum.IsPoisson)
        {
            warnings.Add($"{Cause}, so its errors are the roots of its values, as POISSERR says.");
            return this with { Error = Array.ConvertAll(Counts, value => Math.Sqrt(Math.Abs(value))) };
        }

        warnings.Add($"{Cause}, so it is taken to have no statistical error.");
        return this with { Error = new double[Counts.Length] };
    }

    public SpectrumValues At(int[] positions)
    {
        double[]? Pick(double[]? values) => values is null ? null : Array.ConvertAll(positions, i => values[i]);

        return new(Pick(Counts)!, Pick(Error), Pick(Systematic)) { IsRaw = IsRaw };
    }

    private static void CheckUnit(OgipSpectrum spectrum, List<string> warnings)
    {
        string unit = spectrum.ValueUnit ?? "";
        bool saysRate = PerSecond().IsMatch(unit) || (unit.Length == 0 && spectrum.Is("HDUCLAS3", "RATE"));
        if (PerMore().IsMatch(unit) || (saysRate && !spectrum.IsRate))
        {
            string said = unit.Length > 0 ? $"in {unit}" : "a rate by HDUCLAS3";
            string taken = spectrum.IsRate ? "counts per second" : "counts";
            string file = Path.GetFileName(spectrum.Unit.File.Path);
            warnings.Add($"{spectrum.ValueName} of {file} is {said}, but is taken as {taken} in each channel.");
        }
    }

    [GeneratedRegex(@"/ *s(ec)?\b|\bs[*^(]*-1", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex PerSecond();

    [GeneratedRegex(@"eV|cm|angstrom|\bks", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex PerMore();

    private static double[]? SystematicErrors(OgipSpectrum spectrum, double[] values)
    {
        double[]? fractions = spectrum.PerChannelUnless("SYS_ERR", 0);
        if (fractions is null || !Array.Exists(fractions, fraction => fraction > 0))
        {
            return null;
        }

        return Columnwise.Product(Array.ConvertAll(fractions, fraction => fraction > 0 ? fraction : 0), values);
    }

    /// <summary>The nearest whole counts, if every value in use is within the relative tolerance of one.</summary>
    private static double[]? AsWhole(double[] values, Predicate<int> inUse, double tolerance)
    {
        double[] whole = tolerance == 0 ? values : Array.ConvertAll(values, Math.Round);
        for (int i = 0; i < values.Length; i++)
        {
            bool isNear = DataChecks.IsCount(whole[i]) && Math.Abs(values[i] - whole[i]) <= tolerance * whole[i];
            if (!isNear && inUse(i))
            {
                return null;
            }
        }

        return whole;
    }

    private static bool SayNothingNew(double[] error, double[] counts, int[] used) =>
        Array.TrueForAll(used, i => error[i] == 0) || Array.TrueForAll(used, i => Restates(error[i], counts[i]));

    // √n; or the upper error of Gehrels (1986), the lower one, or their mean. An empty channel may have any error.
    private static bool Restates(double error, double n)
    {
        bool Is(double rule) => Math.Abs(error - rule) <= 0.01 * rule;

        double upper = 1 + Math.Sqrt(n + 0.75);
        double lower = Math.Sqrt(n - 0.25);
        return n == 0 || Is(Math.Sqrt(n)) || Is(upper) || Is(lower) || Is((upper + lower) / 2);
    }
}
