using PoissonStats.Formats.Fits;
using PoissonStats.Numerics;

namespace PoissonStats.Formats.Ogip;

/// <summary>The stretches of time in which the spectra of a file gathered their counts.</summary>
internal sealed class GoodTimes(FitsFile file)
{
    /// <summary>The share of a spectrum's time by which its clock may be in doubt without a warning.</summary>
    private const double MostOffset = 0.01;

    private List<Interval>? gtis;

    /// <summary>The spectrum's time without the gaps between the file's GTIs; null if it is not known.</summary>
    public Interval[]? Of(OgipSpectrum spectrum, Interval? whole, List<string> warnings)
    {
        // The header's time is that of all rows together.
        bool hasOwnTime = SpectrumTimes.StartInRow(spectrum) is not null;
        bool isOneOfMany = spectrum.Row is not null && spectrum.Unit.Table.Rows > 1;
        if (whole is not { } time || (isOneOfMany && !hasOwnTime))
        {
            return null;
        }

        // Missions differ on whether TSTART and TSTOP include it.
        if (spectrum.Cell("TIME") is null && Math.Abs(spectrum.Setting("TIMEZERO") ?? 0) > MostOffset * time.Length())
        {
            warnings.Add("TIMEZERO is not added to TSTART and TSTOP when the response's slices of time are chosen.");
        }

        gtis ??= Interval.Union(file.Tables.Where(IsGti).SelectMany(Listed));
        Interval[] good =
        [
            .. gtis.Where(interval => interval.Overlap(time) > 0)
                .Select(interval => new Interval(Math.Max(interval.Low, time.Low), Math.Min(interval.High, time.High))),
        ];
        return good.Length > 0 ? good : [time];
    }

    private static bool IsGti(FitsUnit unit) =>
        (unit.IsNamed("GTI") || unit.IsNamed("STDGTI") || unit.Header.Is("HDUCLAS1", "GTI"))
        && unit.Table.Find("START") is { IsScalar: true, IsNumeric: true }
        && unit.Table.Find("STOP") is { IsScalar: true, IsNumeric: true };

    private static IEnumerable<Interval> Listed(FitsUnit gti) =>
        gti
            .Table.Require("START")
            .Numbers()
            .Zip(gti.Table.Require("STOP").Numbers(), (start, stop) => SpectrumTimes.InSeconds(start, stop, gti.Header))
            .OfType<Interval>();
}
